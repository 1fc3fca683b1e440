// `stagegate allow`: records in the policy that files may fail the checks that they fail now.
import { withWorkingSession } from "../../git/session.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { allowSnippet } from "../../policy/snippets.js";
import type { AllowEntry } from "../../policy/types.js";
import { exitCodes } from "../../report/errors.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { quote } from "../../shell/quote.js";
import { StagegateError } from "../../system/errors.js";
import { formatSize } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { defineCommand } from "../define.js";
import { lastValue } from "../options.js";
import { findExceptions } from "./exceptions.js";
import { saveEntries } from "./save.js";

export const allowCommand = defineCommand({
  usage: "allow",
  description: "Let files pass the checks that they fail: allow PATH... --reason TEXT",
  options: (cli) =>
    cli
      .usage(
        "$0 allow PATH... --reason TEXT\n\nAdds an exception to the policy for the errors that these files have now, and stages it. A path that starts with :/ is from the top folder.",
      )
      .strict(false)
      .strictOptions()
      .options({
        reason: {
          type: "string",
          describe: "Why, for whoever reviews the policy (required)",
          coerce: lastValue<string>,
        },
      }),
  run: ({ reason = "", _: [, ...given] }) =>
    withWorkingSession(".", async (session) => {
      const paths = given.map(String);
      if (paths.length === 0 || reason.trim() === "")
        throw new StagegateError(
          paths.length === 0
            ? "allow needs a path"
            : "allow needs a reason, for the policy's readers",
          `For example: stagegate allow ${paths.map(quote).join(" ") || "model.bin"} --reason 'The demo needs it.'`,
        );
      const loaded = await loadCurrentPolicy(session);
      const { exceptions, notices } = await findExceptions(session, loaded, paths, reason.trim());
      const entries = exceptions.map(({ entry }) => entry);
      const saved = await saveEntries(session, loaded, entries);
      const lines = saved
        ? [
            ...exceptions.map(
              ({ target, entry }) => `stagegate: ${visible(describe(target, entry))}`,
            ),
            `stagegate: wrote that to ${visible(saved.file)}${saved.isStaged ? ", and staged it" : ""}`,
          ]
        : [
            `stagegate: cannot write this to ${visible(loaded.file ?? "the policy")}, so add it by hand:`,
            ...allowSnippet(entries, loaded.file).map((line) => `  ${line}`),
          ];
      const paint = painter(stdout);
      writeLines(stdout, [...lines, ...notices.flatMap((notice) => noticeLines(notice, paint))]);
      return saved && notices.length === 0 ? exitCodes.passed : exitCodes.blocked;
    }),
});

function describe(target: string, { checks, max }: AllowEntry): string {
  const limit = max === undefined ? "" : `, up to ${formatSize(max)}`;
  return `${target} may fail ${checks.join(", ")}${limit}`;
}
