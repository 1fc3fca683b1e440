// Carries out a planned purge, or undoes the last one. The record is written first and the branch
// moves last, so after a crash at any step both the same command and `--undo` still work.
import { isPathFree, readWorkingFile, replaceWorkingFile } from "../../fix/working-file.js";
import { resolveCommits } from "../../git/history.js";
import { readIndexTree } from "../../git/index-read.js";
import { refreshIndex, updateIndex } from "../../git/index-update.js";
import type { WorkingRepository } from "../../git/repository.js";
import { gitDetached, GitError, gitLines } from "../../git/run.js";
import type { WorkingSession } from "../../git/session.js";
import { absentEntry } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { appendRulesOnDisk } from "../ignore/ignore-file.js";
import { removeRules } from "../ignore/rule-text.js";
import { findBranch, requireIdle } from "./branch.js";
import { loadRecord, removeRecord, saveRecord, type PurgeRecord } from "./record.js";

const ignoreFile = ".gitignore";

export async function applyPurge(session: WorkingSession, planned: PurgeRecord): Promise<void> {
  const { repository, scratch } = session;
  const earlier = loadRecordIfWhole(repository);
  const isNewIgnoreFile = isPathFree(repository.root, ignoreFile);
  const record = withUnfinished({ ...planned, isNewIgnoreFile }, earlier);
  saveRecord(repository, record);
  try {
    await updateIndex(
      repository,
      scratch,
      planned.entries.map(({ after }) => after),
    );
    if (planned.rules.length > 0) appendRulesOnDisk(repository, ignoreFile, planned.rules);
    await moveRef(repository, record.ref, record.from, record.to, "purge");
  } catch (error) {
    await restoreWorkingState(session, record);
    if (earlier && earlier.from !== record.from) saveRecord(repository, earlier);
    else removeRecord(repository);
    throw error;
  }
  if (planned.entries.length > 0) await refreshIndex(repository);
}

export async function undoPurge(session: WorkingSession): Promise<PurgeRecord> {
  const { repository } = session;
  const record = loadRecord(repository);
  if (!record) throw new StagegateError("there is no purge to undo");
  await requireIdle(repository);
  const { from, to } = record;
  const name = record.ref === "HEAD" ? undefined : record.ref.slice("refs/heads/".length);
  const { ref, tip, isCurrent } = await findBranch(repository, name);
  if (ref !== record.ref || (tip !== to && tip !== from))
    throw new StagegateError(
      `${name ?? "HEAD"} has moved since the purge, so nothing was changed`,
      `To get the old commits as a branch of their own: git branch before-purge ${from.slice(0, 10)}`,
    );
  if (isCurrent !== record.wasCurrent)
    throw new StagegateError(
      "another branch was checked out at the purge, so nothing was changed",
      "Switch back to it, then try again.",
    );
  if (tip === to) await requireUndoable(repository, record);
  await restoreWorkingState(session, record);
  if (tip === to) await moveRef(repository, ref, to, from, "purge --undo");
  removeRecord(repository);
  return record;
}

/** A new purge is not held up by the damaged record of an old one. */
function loadRecordIfWhole(repository: WorkingRepository): PurgeRecord | undefined {
  try {
    return loadRecord(repository);
  } catch (error) {
    if (error instanceof StagegateError) return undefined;
    throw error;
  }
}

/** A purge that was killed may have changed the index and .gitignore, which undo must restore too. */
function withUnfinished(record: PurgeRecord, earlier: PurgeRecord | undefined): PurgeRecord {
  if (earlier?.from !== record.from || earlier.to !== record.to) return record;
  const entries = new Map(
    [...record.entries, ...earlier.entries].map((one) => [one.before.path, one]),
  );
  return {
    ...earlier,
    entries: [...entries.values()],
    rules: unique([...earlier.rules, ...record.rules]),
  };
}

async function requireUndoable(
  repository: WorkingRepository,
  { from, to }: PurgeRecord,
): Promise<void> {
  if ((await resolveCommits(repository, [from]))[0] === undefined)
    throw new StagegateError("git has removed the old commits, so the purge cannot be undone");
  const list = ["for-each-ref", "--format=%(refname:short)", `--contains=${to}`, "refs/remotes"];
  const [remote] = await gitLines(repository, list);
  if (remote !== undefined)
    throw new StagegateError(
      `the new commits are pushed to ${remote}, so nothing was changed`,
      `To get the old commits as a branch of their own: git branch before-purge ${from.slice(0, 10)}`,
    );
}

/** Leaves alone any entry that has been staged since, and any other line of .gitignore. */
async function restoreWorkingState(
  { repository, scratch }: WorkingSession,
  { entries, rules, isNewIgnoreFile }: PurgeRecord,
): Promise<void> {
  const index = await readIndexTree(repository);
  const restored = entries
    .filter(({ after }) => (index.get(after.path) ?? absentEntry(after)).oid === after.oid)
    .map(({ before }) => before);
  await updateIndex(repository, scratch, restored);
  if (restored.length > 0) await refreshIndex(repository);
  const working = rules.length > 0 ? readWorkingFile(repository.root, ignoreFile) : undefined;
  if (!working) return;
  const content = removeRules(working.content, rules);
  const next = content.length === 0 && isNewIgnoreFile ? undefined : { ...working, content };
  replaceWorkingFile(repository, ignoreFile, working.stamp, next);
}

/** Git moves the ref only if it still has the old value. */
async function moveRef(
  repository: WorkingRepository,
  ref: string,
  from: string,
  to: string,
  reason: string,
): Promise<void> {
  const command = ["update-ref", "--create-reflog", "-m", `stagegate ${reason}`, ref, to, from];
  await gitDetached(repository, command).catch((error: unknown) => {
    if (!(error instanceof GitError)) throw error;
    throw new StagegateError(`git could not move the branch: ${error.stderr}`, "Try again.");
  });
}
