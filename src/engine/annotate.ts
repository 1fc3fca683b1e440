// Adds context to the findings of the built-in checks: an excerpt of the line, and a note when the
// problem is already fixed in the working file.
import { hasErrors, sortFindings } from "../findings/finding.js";
import { compareText } from "../text/paths.js";
import { lookUpAttributes } from "./checks/jobs.js";
import type { CheckResult } from "./checks/run-checks.js";
import { addExcerpts } from "./excerpts.js";
import { addUnstagedAdvice, type WorkingTree } from "./unstaged-advice.js";

// These limits are above what the text report shows, and low enough to keep this step cheap.
const maxFiles = 200;
const maxExcerptsPerFile = 20;

/** Adds excerpts in place. With `workingTree`, also marks what is fixed on disk but not staged. */
export async function annotateFindings(
  result: CheckResult,
  workingTree?: WorkingTree,
): Promise<void> {
  const files = result.flaggedFiles
    .map((file) => ({ file, change: file.change, rank: Number(!hasErrors(file.findings)) }))
    .sort(
      (left, right) => left.rank - right.rank || compareText(left.change.path, right.change.path),
    )
    .slice(0, maxFiles);
  if (workingTree) await lookUpAttributes(files.flatMap(({ file }) => file.job ?? []));
  await result.readBlobs(
    files.filter(({ file }) => file.job),
    ({ file }, bytes) => {
      addExcerpts(
        bytes,
        file.change.path,
        sortFindings(file.findings).slice(0, maxExcerptsPerFile),
      );
      if (workingTree) addUnstagedAdvice(workingTree, file, bytes);
    },
  );
  for (const { file } of files) if (workingTree && !file.job) addUnstagedAdvice(workingTree, file);
}
