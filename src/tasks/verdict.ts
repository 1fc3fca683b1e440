import type { Finding } from "../findings/finding.js";
import type { Rewrite } from "../findings/repair.js";
import type { Difference } from "../git/raw-diff.js";
import { isRegularFile } from "../snapshot/types.js";
import type { Run } from "./command.js";
import type { PlannedTask } from "./types.js";

export interface Verdict {
  findings: Finding[];
  /** The changes that are to be staged. */
  rewrites: Rewrite[];
}

export interface Circumstances {
  /** Whether this task's changes are to be staged. */
  isFixWanted: boolean;

  emptyBlob: string;
}

/** What a run and the changes that it made to tracked files come to. */
export function verdictOn(
  { task, commit }: PlannedTask,
  run: Run,
  changes: Difference[],
  { isFixWanted, emptyBlob }: Circumstances,
): Verdict {
  const finding = (details: Pick<Finding, "message" | "hint"> & Partial<Finding>): Finding => ({
    check: task.name,
    level: task.level,
    commit,
    fixable: false,
    remedies: [],
    ...details,
    hint: task.message ?? details.hint,
  });
  const failed = run.failure ? [finding({ ...run.failure, output: run.output || undefined })] : [];
  const harmed = changes.flatMap((change) => {
    const harm = change.isDeleted
      ? "deleted"
      : !isRegularFile(change) || !change.bases.every(isRegularFile)
        ? "changed the type of"
        : change.oid === emptyBlob && change.bases[0]?.oid !== emptyBlob && "emptied";
    const hint =
      "That is taken for a mistake, so none of its changes were kept. A line such as tool a > a empties a before reading it.";
    return harm
      ? [finding({ path: change.path, message: `the task ${harm} this file`, hint })]
      : [];
  });
  if (harmed.length > 0 || (run.failure && (task.fix || isFixWanted)))
    return { findings: [...failed, ...harmed], rewrites: [] };
  if (isFixWanted)
    return {
      findings: [],
      rewrites: changes.map(({ path, mode, oid }) => ({ path, mode, oid, by: [task.name] })),
    };

  const hint = task.fix
    ? "The file is not as the task would leave it. Your own files were not touched."
    : "It changed a private copy; your own files were not touched. With fix: true in the policy, such changes are staged.";
  const remedies: Finding["remedies"] = [{ action: "fix" }];
  const changed = changes.map(({ path }) =>
    finding({ path, message: "the task would change this file", hint, fixable: true, remedies }),
  );
  return { findings: [...failed, ...changed], rewrites: [] };
}
