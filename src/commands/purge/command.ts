// `stagegate purge`: takes files out of the commits that no remote has, or undoes that.
import { withWorkingSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { withProgress } from "../../report/progress.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { StagegateError } from "../../system/errors.js";
import { programName } from "../../system/program-name.js";
import { defineCommand } from "../define.js";
import { lastValue, parseSizeOption, revisionOption } from "../options.js";
import { applyPurge, undoPurge } from "./apply.js";
import { planPurge } from "./plan.js";
import { purgedLines, undoneLines } from "./print.js";

export const purgeCommand = defineCommand({
  usage: "purge",
  description: "Take files out of the commits that are not pushed: purge PATH...",
  options: (cli) =>
    cli
      .usage(
        "$0 purge [options] [--] PATH...\n\nRewrites the commits that no remote has, without these files or folders. They stay on disk. A path that starts with :/ is from the top folder.",
      )
      .strict(false)
      .strictOptions()
      .options({
        "dry-run": { type: "boolean", describe: "Say what would change, and change nothing" },
        branch: revisionOption("Rewrite this branch, and not the current one"),
        over: {
          type: "string",
          requiresArg: true,
          describe: "Take out only the versions above this size, such as 500KB",
          coerce: lastValue<string>,
        },
        undo: {
          type: "boolean",
          describe: "Undo the last purge",
          conflicts: ["dry-run", "branch", "over"],
        },
      }),
  run: ({ undo = false, dryRun = false, branch, over: limit, _: [, ...given] }) =>
    withWorkingSession(".", async (session) => {
      if (undo !== (given.length === 0))
        throw new StagegateError(
          undo ? "--undo takes no path" : "purge needs a path",
          undo ? "Run: stagegate purge --undo" : "For example: stagegate purge video.mp4",
        );
      if (undo) {
        writeLines(stdout, undoneLines(await undoPurge(session)));
        return exitCodes.passed;
      }
      const over = limit === undefined ? limit : parseSizeOption("over", limit);
      const plan = await withProgress((progress) =>
        planPurge(session, { paths: given.map(String), branch, over, isDryRun: dryRun, progress }),
      );
      if (!dryRun) await applyPurge(session, plan.record);
      const program = programName(session.repository.root);
      writeLines(stdout, purgedLines(plan, { isDryRun: dryRun, program, paint: painter(stdout) }));
      return exitCodes.passed;
    }),
});
