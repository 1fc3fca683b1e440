import { withWorkingSession } from "../git/session.js";
import { ignore } from "../ignore/ignore.js";
import { exitCodes } from "../report/failure.js";
import { ignoredLines } from "../report/ignore.js";
import { painter, stdout, writeLines } from "../report/terminal.js";
import { StagegateError } from "../system/errors.js";
import { defineCommand } from "./command.js";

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
        rule: {
          type: "string",
          requiresArg: true,
          describe: "Add this pattern as it is, such as '*.log'",
          coerce: (given: string | string[]): string[] => [given].flat(),
        },
      }),
  run: ({ rule: patterns = [], _: [, ...given] }) =>
    withWorkingSession(".", async (session) => {
      const paths = given.map(String);
      const isEmpty = paths.length + patterns.length === 0;
      if (isEmpty)
        throw new StagegateError("ignore needs a path", "For example: stagegate ignore build");
      writeLines(stdout, ignoredLines(await ignore(session, paths, patterns), painter(stdout)));
      return exitCodes.passed;
    }),
});
