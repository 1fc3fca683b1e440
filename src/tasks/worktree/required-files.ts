// Decides which files a task in the working tree depends on, and whether it may run there.
import { isPathFree } from "../../fix/working-file.js";
import type { Entry } from "../../git/tree.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { listSome } from "../../text/units.js";
import { isExistingCommit, type RunContext } from "../context.js";
import { taskFolder } from "../plan/task-folders.js";
import { selectTaskFilesByName, selectTaskFiles } from "../plan/plan.js";
import {
  asksForStaged,
  matchOutputs,
  takesFiles,
  type TaskFailure,
  type PlannedTask,
  type Execution,
} from "../types.js";
import type { WorkingFiles } from "./working-files.js";

/** The files that must be the same on disk as in the snapshot for one task. */
export interface RequiredFiles {
  planned: PlannedTask;
  paths: string[];
  /** The files whose changes count as the task's own, to be staged or undone. */
  writable: string[];
  /** Untracked files that the task may read. */
  untracked: string[];
}

/** Whether the task is a fixer, or its changes are to be staged anyway. */
export function isWriter({ fixing }: RunContext, { task }: PlannedTask): boolean {
  return task.fix || (fixing?.isWanted(task) ?? false);
}

export async function findRequiredFiles(
  context: RunContext,
  workingFiles: WorkingFiles,
  planned: PlannedTask,
): Promise<RequiredFiles> {
  const { policy, session, source } = context;
  const { task, files } = planned;
  if (task.hook === "commit-msg") return { planned, paths: [], writable: [], untracked: [] };
  const readsAnyFile = !takesFiles(task);
  const isOutput = matchOutputs([planned]);
  // A file outside a sparse checkout's cone is not on disk, and need not be.
  const isExpected = (entry: Entry): boolean =>
    isRegularFile(entry) &&
    !(source.tree.get(entry.path)?.skipWorktree && isPathFree(session.repository.cwd, entry.path));
  const tracked =
    readsAnyFile || task.outputs ? [...workingFiles.tree.below("")].filter(isExpected) : [];
  const untracked =
    (readsAnyFile && task.files) || task.outputs
      ? (await workingFiles.listUntracked()).map((path) => ({ path }))
      : [];
  const toPaths = (items: { path: string }[]): string[] => items.map(({ path }) => path);
  const own = tracked.filter(({ path }) => taskFolder(task, workingFiles.tree, path) === task.cwd);
  const matching = readsAnyFile
    ? toPaths(await selectTaskFiles(policy, task, own, { blobs: session.objects }))
    : [];
  // On a case-insensitive disk, a file that is renamed to another case is still found by its old
  // name.
  const names = new Set(files.map((path) => path.toLowerCase()));
  const removed = (planned.removed ?? []).filter(
    (path) => !names.has(path.toLowerCase()) && !workingFiles.tree.hasFolder(`${path}/`),
  );
  // The tool would write over an output that is edited or untracked.
  const outputs = toPaths([...tracked, ...untracked]).filter(isOutput);
  return {
    planned,
    paths: unique([...files, ...matching, ...removed, ...outputs]),
    writable: isWriter(context, planned) ? [...files, ...outputs] : [],
    untracked:
      readsAnyFile && task.files ? toPaths(selectTaskFilesByName(policy, task, untracked)) : [],
  };
}

/**
 * A failed execution to use in place of running the task, if the working tree is not what is to be
 * checked. `unlike` holds the paths that differ from the snapshot.
 */
export function refuseIfDifferent(
  context: RunContext,
  { planned, paths }: RequiredFiles,
  unlike: Set<string>,
): Execution | undefined {
  const failure =
    wrongFiles(
      context,
      paths.filter((path) => unlike.has(path)),
    ) ?? wrongHead(context, planned);
  return failure && { failure: { ...failure, isCrash: true }, output: "", milliseconds: 0 };
}

function wrongFiles(context: RunContext, paths: string[]): TaskFailure | undefined {
  if (paths.length === 0) return undefined;
  const [state, advice] = isExistingCommit(context)
    ? ["committed", "Check that commit out, and set your edits aside with git stash."]
    : ["staged", "Stage them with git add, or set the edits aside with git stash --keep-index."];
  return {
    message: `did not run, as these files are not on disk as ${state}: ${listSome(paths)}`,
    hint: `With in: worktree it reads your working files, so it would check something else. ${advice}`,
  };
}

/**
 * In the working tree, git answers for the real HEAD and index, whatever range is being checked.
 */
function wrongHead(context: RunContext, { task, view }: PlannedTask): TaskFailure | undefined {
  if (!isExistingCommit(context) || task.hook === "commit-msg") return undefined;
  if (asksForStaged(task)) {
    return {
      message: "did not run, as git in the working tree cannot show these commits as staged",
      hint: "Give it {files} in place of --cached or --staged, or remove in: worktree from the task.",
    };
  }
  if (!view || view.parents[0] === context.session.repository.head) return undefined;
  return {
    message: "did not run, as the pushed commit is not checked out",
    hint: "With in: worktree its git sees your own HEAD. Switch to that branch, then push again.",
  };
}
