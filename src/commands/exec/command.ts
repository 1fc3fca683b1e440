// `stagegate exec`: runs one command on exactly what is staged.
import { discardCachedCheckout } from "../../checkout/checkout.js";
import { withWorkingSession } from "../../git/session.js";
import { withProgress } from "../../report/progress.js";
import { painter, stderr, writeLines } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { StagegateError } from "../../system/errors.js";
import { defineCommand } from "../define.js";
import { configOption, freshOption } from "../options.js";
import { execOnStaged } from "./exec.js";

export const execCommand = defineCommand({
  usage: "exec",
  description: "Run a command on exactly what is staged: exec -- COMMAND",
  options: (cli) =>
    cli
      .usage(
        "$0 exec [options] -- COMMAND [ARGUMENT...]\n\nRuns it in the tasks' private checkout. {files} stands for the changed files below this folder.",
      )
      .strict(false)
      .strictOptions()
      .options({
        all: { type: "boolean", describe: "Let {files} stand for every file in the index" },
        fresh: freshOption,
        config: configOption,
      }),
  run: ({ all, fresh, config, _: [, ...given] }) =>
    withWorkingSession(".", async (session) => {
      const words = given.map(String);
      if (words.length === 0)
        throw new StagegateError("exec needs a command", "For example: stagegate exec -- npm test");
      const { code, notices } = await withProgress(async (progress) => {
        if (fresh) await discardCachedCheckout(session.repository, progress);
        return execOnStaged(session, { words, all, config, progress });
      });
      writeLines(
        stderr,
        notices.flatMap((notice) => noticeLines(notice, painter(stderr))),
      );
      return code;
    }),
});
