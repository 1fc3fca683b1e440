// `stagegate ignore`: ignores and untracks paths, or suggests the ignore rules that a project
// lacks.
import { withWorkingSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { StagegateError } from "../../system/errors.js";
import { programName } from "../../system/program-name.js";
import { defineCommand } from "../define.js";
import { ignorePaths } from "./apply.js";
import { ignoredLines, suggestionLines } from "./print.js";
import { suggestRules } from "./suggest.js";

export const ignoreCommand = defineCommand({
  usage: "ignore",
  description: "Ignore and untrack files, and keep them on disk: ignore PATH...",
  options: (cli) =>
    cli
      .usage(
        "$0 ignore [options] [--] PATH...\n\nAdds a rule for each path to .gitignore, untracks what it covers, and stages only that. A path that starts with :/ is from the top folder.",
      )
      .strict(false)
      .strictOptions()
      .options({
        suggest: {
          type: "boolean",
          describe: "Propose the rules that this project lacks, and change nothing",
        },
        rule: {
          type: "string",
          requiresArg: true,
          describe: "Add this pattern as it is, such as '*.log'",
          coerce: (given: string | string[]): string[] => [given].flat(),
        },
      }),
  run: ({ suggest, rule: patterns = [], _: [, ...given] }) =>
    withWorkingSession(".", async (session) => {
      const paths = given.map(String);
      const isEmpty = paths.length + patterns.length === 0;
      if (isEmpty !== Boolean(suggest))
        throw new StagegateError(
          suggest ? "--suggest takes no path or rule" : "ignore needs a path",
          "For example: stagegate ignore build, or stagegate ignore --suggest",
        );
      const paint = painter(stdout);
      writeLines(
        stdout,
        suggest
          ? suggestionLines(
              await suggestRules(session),
              programName(session.repository.root),
              paint,
            )
          : ignoredLines(await ignorePaths(session, paths, patterns), paint),
      );
      return exitCodes.passed;
    }),
});
