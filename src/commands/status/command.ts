// `stagegate status`: shows what the next commit holds, and whether the built-in checks pass. It
// runs no tasks.
import { checkStaged } from "../../engine/staged.js";
import { readIndex } from "../../git/index-read.js";
import { readNextParents } from "../../git/repository.js";
import { withWorkingSession } from "../../git/session.js";
import { findMissingHookWarnings } from "../../install/installed-hooks.js";
import { exitCodes } from "../../report/errors.js";
import { toJson } from "../../report/json.js";
import { withProgress } from "../../report/progress.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { programName } from "../../system/program-name.js";
import { defineCommand } from "../define.js";
import { configOption, formatOption, verboseOption } from "../options.js";
import { statusJson, statusLines } from "./print.js";
import { readStatus } from "./status.js";

export const statusCommand = defineCommand({
  usage: "status",
  description: "Show what the next commit holds, what it leaves out, and whether it passes",
  options: (cli) =>
    cli.options({ config: configOption, format: formatOption(["json"]), verbose: verboseOption }),
  run: ({ config, format, verbose }) =>
    withWorkingSession(".", async (session) => {
      const index = await readIndex(session.repository, readNextParents(session.repository));
      const status = await readStatus(session, index.tree);
      const outcome =
        status.unmerged.length > 0
          ? undefined
          : await withProgress((progress) =>
              checkStaged(session, {
                config,
                skipVariable: process.env.SKIP,
                withoutTasks: true,
                index,
                missingHooks: findMissingHookWarnings,
                progress,
              }),
            );
      const options = {
        paint: painter(stdout),
        program: programName(session.repository.root),
        verbose,
      };
      writeLines(
        stdout,
        format === "json"
          ? [toJson(statusJson(status, outcome), 2)]
          : statusLines(status, outcome, options),
      );
      return exitCodes.passed;
    }),
});
