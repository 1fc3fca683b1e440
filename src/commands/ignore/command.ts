// `stagegate ignore`: ignores and untracks paths, or suggests the ignore rules that a project
// lacks.
import { readIndex, requireMerged } from "../../git/index-read.js";
import { listUntrackedFiles } from "../../git/inventory.js";
import { readNextParents } from "../../git/repository.js";
import { withWorkingSession } from "../../git/session.js";
import { exitCodes } from "../../report/errors.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { StagegateError } from "../../system/errors.js";
import { programName } from "../../system/program-name.js";
import { defineCommand } from "../define.js";
import { ignorePaths } from "./apply.js";
import { adviceLines, ignoredLines } from "./print.js";
import { findAdvice } from "./suggest.js";

const nothingToSuggest =
  "stagegate: no junk is tracked, and .gitignore lacks no rule that is known";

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
          describe: "List the junk and the rules that this project lacks, and change nothing",
        },
        committed: {
          type: "boolean",
          describe: "With --rule: also untrack the committed files that it matches",
        },
        rule: {
          type: "string",
          requiresArg: true,
          describe: "Add this pattern as it is, such as '*.log'",
          coerce: (given: string | string[]): string[] => [given].flat(),
        },
      }),
  run: ({ suggest, committed, rule: patterns = [], _: [, ...given] }) =>
    withWorkingSession(".", async (session) => {
      const paths = given.map(String);
      const isEmpty = paths.length + patterns.length === 0;
      if (isEmpty !== Boolean(suggest))
        throw new StagegateError(
          suggest ? "--suggest takes no path or rule" : "ignore needs a path",
          "For example: stagegate ignore build\nTo see what to ignore: stagegate ignore --suggest",
        );
      const paint = painter(stdout);
      if (suggest) {
        const { repository } = session;
        const index = await readIndex(repository, readNextParents(repository));
        requireMerged(index);
        const advice = await findAdvice(session, index.tree, await listUntrackedFiles(repository));
        const lines = adviceLines(advice, programName(repository.root), paint, true);
        writeLines(stdout, lines.length > 0 ? lines.slice(1) : [nothingToSuggest]);
      } else
        writeLines(
          stdout,
          ignoredLines(await ignorePaths(session, paths, patterns, committed), paint),
        );
      return exitCodes.passed;
    }),
});
