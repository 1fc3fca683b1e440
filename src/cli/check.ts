import { judgeStaged } from "../engine/judge-staged.js";
import { withWorkingSession } from "../git/session.js";
import { formatJson } from "../report/json.js";
import { exitCodeOf, printText } from "../report/print.js";
import { withProgress } from "../report/progress.js";
import { stdout, write } from "../report/terminal.js";
import {
  choiceOf,
  choiceOptions,
  configOption,
  defineCommand,
  fixOptionsOf,
  last,
  verboseOption,
} from "./command.js";

export const checkCommand = defineCommand({
  usage: "check",
  description: "Judge what is staged",
  options: (cli) =>
    cli.options({
      all: { type: "boolean", describe: "Judge every file in the index, as if new" },
      ...choiceOptions,
      config: configOption,
      format: {
        choices: ["text", "json"],
        default: "text",
        coerce: last<string>,
        describe: "Output",
      },
      verbose: verboseOption,
    }),
  run: (given) =>
    withWorkingSession(".", async (session) => {
      const { all, config, verbose } = given;
      const outcome = await withProgress((progress) =>
        judgeStaged(session, { all, config, ...choiceOf(given), progress }),
      );
      if (given.format === "json") write(stdout, formatJson(outcome));
      else
        printText(stdout, outcome, {
          root: session.repository.root,
          verbose,
          fixOptions: fixOptionsOf(given),
        });
      return exitCodeOf(outcome);
    }),
});
