// Writes the checkout's .git folder: a private repository in which tasks can run git without
// changing the real one.
import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { resolveCommits } from "../../git/history.js";
import { listRefs, type Refs } from "../../git/refs.js";
import type { Repository } from "../../git/repository.js";
import { writeGitFolder } from "../../git/scratch.js";
import { formatSettings, listSettings, type Setting } from "../../git/settings.js";
import { unique } from "../../system/collections.js";
import { diskPath, readIfPresent, removeTree } from "../../system/files.js";
import { decodeName, encodeName, parentFolder } from "../../text/paths.js";
import type { GitView } from "../request.js";
import { toConfigVariables, taskGitSettings } from "./settings.js";

/** What is read from the real repository to build the tasks' repository. */
export interface RealRepoState {
  repository: Repository;
  settings: Setting[];
  refs: Refs;
  /** The values of `operationRefs` in a reftable repository, where those refs are not files. */
  operations: Record<string, string>;
}

const operationRefs = ["CHERRY_PICK_HEAD", "REVERT_HEAD", "REBASE_HEAD", "ORIG_HEAD", "AUTO_MERGE"];
// The files from which git and other tools detect a merge, rebase or other operation in progress.
const operationFiles = [
  ...operationRefs,
  ...["MERGE_MSG", "MERGE_MODE", "SQUASH_MSG", "COMMIT_EDITMSG", "BISECT_LOG", "BISECT_START"],
  ...["rebase-merge", "rebase-apply", "sequencer"],
];

export async function readRealRepoState(repository: Repository): Promise<RealRepoState> {
  const names = existsSync(join(repository.commonFolder, "reftable")) ? operationRefs : [];
  const [settings, refs, ids] = await Promise.all([
    listSettings(repository),
    listRefs(repository),
    resolveCommits(repository, names),
  ]);
  const operations = Object.fromEntries(
    names.flatMap((name, index) => (ids[index] ? [[name, ids[index]] as const] : [])),
  );
  return { repository, settings, refs, operations };
}

/**
 * Writes the repository that tasks see. Git commands give the same answers as in the real one, but
 * nothing in it points to the real index, refs or hooks. It is rewritten for each run, which undoes
 * whatever a task did to it. Returns the environment variables for the settings kept off the disk.
 */
export function writePrivateGit(
  folder: string,
  realRepo: RealRepoState,
  excluded: string[],
  cone?: string,
): Record<string, string> {
  const { repository, settings, refs } = realRepo;
  const { stored, passed } = taskGitSettings(repository, settings, folder);
  const sparse = settings.filter(
    ({ key }) => cone !== undefined && key.startsWith("core.sparsecheckout"),
  );
  removeTree(folder);
  writeGitFolder(
    folder,
    repository,
    formatSettings([...stored, ...sparse.map(({ key, value }): [string, string] => [key, value])]),
  );
  mkdirSync(join(folder, "info"));
  if (cone !== undefined) writeFileSync(join(folder, "info", "sparse-checkout"), cone);
  const personal = readIfPresent(join(repository.commonFolder, "info", "exclude")) ?? Buffer.of();
  writeLinesTo(folder, "info/exclude", [decodeName(personal), ...excluded]);
  for (const name of ["shallow", "info/attributes"])
    copyIfPresent(join(repository.commonFolder, name), join(folder, name));

  // Commits are checked without replace refs, and the stash ref is useless without its reflog.
  const shown = refs.all.filter(({ name }) => !/^refs\/(replace\/|stash$)/.test(name));
  writeLinesTo(
    folder,
    "packed-refs",
    shown.flatMap(({ name, oid, target }) => (target ? [] : `${oid} ${name}`)),
  );
  for (const { name, target } of shown) {
    if (!target) continue;
    mkdirSync(diskPath(folder, parentFolder(name)), { recursive: true });
    writeLinesTo(folder, name, [`ref: ${target}`]);
  }
  return toConfigVariables(passed);
}

/**
 * Writes HEAD, the operation in progress and the commit message. `isNew` skips clearing an earlier
 * view.
 */
export function writeView(
  folder: string,
  realRepo: RealRepoState,
  view: GitView,
  isNew = false,
): void {
  const { repository, refs, operations } = realRepo;
  const [head, ...merged] = view.parents;
  if (!isNew) for (const name of ["MERGE_HEAD", ...operationFiles]) removeTree(join(folder, name));
  const branch = head ? branchAt(refs, head, view.ref) : view.isNextCommit && refs.branch;
  writeLinesTo(folder, "HEAD", [branch ? `ref: ${branch}` : (head ?? "ref: refs/heads/unborn")]);
  if (merged.length > 0) writeLinesTo(folder, "MERGE_HEAD", merged);
  if (view.isNextCommit) {
    for (const name of operationFiles)
      copyIfPresent(join(repository.gitFolder, name), join(folder, name));
    for (const [name, id] of Object.entries(operations)) writeLinesTo(folder, name, [id]);
  }
  for (const file of messageFiles(folder, view))
    writeFileSync(file, encodeName(view.message?.text ?? ""));
}

/**
 * The files that hold the commit message, first the one that git named. Some tools open
 * COMMIT_EDITMSG even in a merge.
 */
export function messageFiles(folder: string, { message }: GitView): string[] {
  return message ? unique([message.name, "COMMIT_EDITMSG"]).map((name) => join(folder, name)) : [];
}

/** The named branch, or else the current branch, provided that it points to `commit`. */
function branchAt({ all, branch }: Refs, commit: string, named?: string): string | undefined {
  return [named, `refs/heads/${named}`, branch].find(
    (candidate) =>
      candidate?.startsWith("refs/heads/") &&
      all.some(({ name, oid }) => name === candidate && oid === commit),
  );
}

function writeLinesTo(folder: string, name: string, lines: string[]): void {
  writeFileSync(diskPath(folder, name), encodeName(lines.map((line) => `${line}\n`).join("")));
}

function copyIfPresent(source: string, target: string): void {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats && copyFileSync(source, target);
  mkdirSync(target);
  for (const name of readdirSync(source)) copyIfPresent(join(source, name), join(target, name));
}
