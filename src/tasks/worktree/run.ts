// Runs tasks with `in: worktree` in the user's real working tree. Their results count only while
// the files there are the same as in the snapshot.
import { readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { readTaskIndexChanges } from "../../checkout/repository/task-index.js";
import type { GitView } from "../../checkout/request.js";
import { readWorkingFile } from "../../fix/working-file.js";
import { listModifiedFiles, withIndex } from "../../git/index-read.js";
import { copyIndex } from "../../git/index-update.js";
import { privateTreeContext } from "../../git/private-tree.js";
import type { Difference } from "../../git/raw-diff.js";
import { locationVariables, type Repository } from "../../git/repository.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { findChangedSince, hasNonFolderParent, readStamp, readStamps } from "../../system/files.js";
import { decodeName, encodeName } from "../../text/paths.js";
import { recordAndStage, toTaskRuns } from "../changes/record.js";
import { isExistingCommit, type RunContext } from "../context.js";
import { taskFinding, uncheckedBaseNotice } from "../findings.js";
import {
  findRecord,
  withNotices,
  withoutRecords,
  withResult,
  type RunState,
} from "../run-state.js";
import type { RunEnvironment } from "../run/command.js";
import { runInParallel } from "../run/parallel.js";
import { matchOutputs, usesBaseline, type PlannedTask, type TaskRun } from "../types.js";
import type { Backups } from "./backups.js";
import { interruptionNotices, worktreeNotices, untrackedFilesNotice } from "./notices.js";
import {
  findRequiredFiles,
  isWriter,
  refuseIfDifferent,
  type RequiredFiles,
} from "./required-files.js";
import { openWorkingFiles, selectSmallFiles } from "./working-files.js";

export async function runInWorktree(
  context: RunContext,
  backups: Backups,
  before: RunState,
  wave: PlannedTask[],
): Promise<RunState> {
  const { session, fixing, source } = context;
  if (
    wave.length > 1 &&
    wave.some((planned) => isWriter(context, planned) || planned.view?.message)
  ) {
    let state = before;
    for (const planned of wave) state = await runInWorktree(context, backups, state, [planned]);
    return state;
  }
  const treeId = await source.treeId();
  const workingFiles = await openWorkingFiles(context, backups, treeId);
  const root = session.repository.cwd;
  const requirements = await Promise.all(
    wave.map((planned) => findRequiredFiles(context, workingFiles, planned)),
  );
  const needed = unique(requirements.flatMap(({ paths }) => paths));
  const unlike = await workingFiles.findDifferent(needed);
  const refusals = new Map(
    requirements.flatMap((required) => {
      const refusal = refuseIfDifferent(context, required, unlike);
      return refusal ? [[required.planned, refusal] as const] : [];
    }),
  );

  // The tool may write to any file. Unstaged edits are stored as blobs first, so that they can be
  // recovered.
  const stamps = readStamps(
    root,
    unique([
      ...needed,
      ...Array.from(workingFiles.tree.below(""))
        .filter(isRegularFile)
        .map(({ path }) => path),
    ]),
  );
  const unstaged = await workingFiles.storeChanged(
    (await listModifiedFiles(session.repository)).filter(
      (path) => stamps.has(path) && !hasNonFolderParent(root, path),
    ),
  );
  const untrackedStamps = readStamps(root, await workingFiles.listUntracked());
  const untracked = await workingFiles.storeChanged(
    selectSmallFiles(root, [...untrackedStamps.keys()]),
  );
  const originals = new Map(
    requirements
      .flatMap(({ writable }) => writable)
      .map((path) => [path, readWorkingFile(root, path)]),
  );
  // The task's own `git add` goes to this copy of the index.
  const index = copyIndex(
    withIndex(session.repository, fixing?.indexFile() ?? session.repository.indexFile),
    session.scratch,
  );
  const indexStamp = readStamp(index.indexFile);
  const environment = await createRunEnvironment(context, index);
  const onInterrupt = (): void => {
    const changed = [stamps, untrackedStamps].flatMap((known) => findChangedSince(root, known));
    for (const notice of interruptionNotices(wave, changed, [...unstaged, ...untracked]))
      writeSync(2, `stagegate: ${notice}\n`);
  };
  process.once("exit", onInterrupt);
  const runs = await runInParallel(environment, before, wave, refusals).finally(() =>
    process.off("exit", onInterrupt),
  );

  const ran = requirements.filter(({ planned }) => runs.has(planned) && !refusals.has(planned));
  const isOutput = matchOutputs(ran.map(({ planned }) => planned));
  const created = ran.some(({ planned }) => planned.task.outputs)
    ? (await workingFiles.listUntracked()).filter(isOutput)
    : [];
  const touched = new Set([...findChangedSince(root, stamps), ...created]);
  const changes = await workingFiles.storeChanged([...touched]);
  const isStaged = fixing && readStamp(index.indexFile) !== indexStamp;
  const staged = isStaged
    ? (
        await readTaskIndexChanges(
          session.repository,
          privateTreeContext(index, root, index.indexFile),
          treeId,
        )
      ).staged
    : [];

  const isTaskChange = ({ path }: Difference): boolean =>
    originals.has(path) || (isOutput(path) && wave.some((planned) => isWriter(context, planned)));
  const taskRuns = toTaskRuns(runs).map((taskRun) =>
    taskRun.planned === ran[0]?.planned
      ? { ...taskRun, changes: changes.filter(isTaskChange), staged }
      : taskRun,
  );
  // In a commit, a failed fixer's edits stay on disk, as they would if the user had run it.
  const isLeft = taskRuns.some(
    ({ planned, execution }) =>
      execution.failure && fixing?.isWanted(planned.task) && !fixing.isPreview,
  );
  const backedUp = isLeft ? [] : changes.filter(isTaskChange);
  for (const { path } of backedUp) backups.add(path, originals.get(path));
  const state = await recordAndStage(context, withoutRecords(before, wave), taskRuns);
  const isApplied = state.version > before.version && !fixing?.isPreview;
  const kept = new Set([...staged.map(({ path }) => path), ...backedUp.map(({ path }) => path)]);
  const left = changes.filter(({ path }) => !kept.has(path));
  const lost = findChangedSince(root, untrackedStamps).filter((path) => !touched.has(path));
  const now = [...changes, ...(await workingFiles.storeChanged(lost, ["--info-only"]))];
  const isNeeded = new Set([...needed, ...created]);
  const notices = worktreeNotices(
    ran.map(({ planned }) => planned),
    {
      putBack: isApplied ? [] : backedUp,
      // A touched file that is not among the changes now holds its staged text.
      overwritten: [...unstaged, ...untracked].filter(
        (old) =>
          (touched.has(old.path) || lost.includes(old.path)) &&
          !now.some(({ path, oid }) => path === old.path && oid === old.oid),
      ),
      left: left.filter(({ path }) => !isNeeded.has(path)),
    },
  );
  return withNotices(
    withLeftChanges(
      state,
      ran,
      left.filter((change) => !isTaskChange(change)),
    ),
    [...notices, ...ran.flatMap(untrackedFilesNotice), ...taskRuns.flatMap(noBaseNotice)],
  );
}

async function createRunEnvironment(
  context: RunContext,
  index: Repository,
): Promise<RunEnvironment> {
  const { session, source, policy, progress } = context;
  const root = session.repository.cwd;
  const variables = {
    ...(!isExistingCommit(context) && { GIT_INDEX_FILE: index.indexFile }),
    ...locationVariables(session.repository),
  };
  return {
    site: {
      root,
      folder: root,
      dependencies: await findDependencies(session.repository, source.tree, policy),
      variables,
    },
    isExistingCommit: isExistingCommit(context),
    progress,
    enter({ view }, action) {
      if (!view?.message) return action();
      if (view.isNextCommit) return withRealMessage(context, view.message, action);
      const file = join(session.scratch.newFolder(), view.message.name);
      writeFileSync(file, encodeName(view.message.text));
      return action(file);
    },
  };
}

/**
 * Runs `action` on git's real message file. Tasks in the checkout and in the working tree take
 * turns at one message, so each must get the other's edits.
 */
async function withRealMessage<Result>(
  { session, lazyCheckout }: RunContext,
  message: NonNullable<GitView["message"]>,
  action: (file: string) => Promise<Result>,
): Promise<Result> {
  const file = join(session.repository.gitFolder, message.name);
  const views = lazyCheckout.isOpen() ? (await lazyCheckout.open()).views : undefined;
  const edited = views?.message() ?? message.text;
  if (edited !== message.text) writeFileSync(file, encodeName(edited));
  const given = readFileSync(file);
  const result = await action(file);
  const left = readFileSync(file);
  message.text = left.equals(given) ? edited : decodeName(left);
  views?.showAgain();
  return result;
}

/**
 * Adds a finding for each required file that changed on disk. The changes may be the user's own
 * saves, so they are neither staged nor undone.
 */
function withLeftChanges(state: RunState, ran: RequiredFiles[], left: Difference[]): RunState {
  return ran.reduce((current, { planned, paths }) => {
    const record = findRecord(current, planned);
    const [needed, isOutput] = [new Set(paths), matchOutputs([planned])];
    const own = left.map(({ path }) => path).filter((path) => needed.has(path) || isOutput(path));
    if (!record || own.length === 0) return current;
    const findings = own.map((path) =>
      taskFinding(planned, {
        path,
        message: "this file changed on disk while the task ran there",
        hint: "The change is left as it is, unstaged. If the task made it, set fix: true to stage it, and list files that the task is not given under outputs.",
        suggestions: [{ action: "stage" }],
      }),
    );
    return withResult(current, record, {
      ...record.result,
      findings: [...record.result.findings, ...findings],
    });
  }, state);
}

function noBaseNotice({ planned, execution }: TaskRun): string[] {
  return usesBaseline(planned.task) && execution.failure && execution.parsed
    ? [uncheckedBaseNotice(planned.task, "with in: worktree it can see no other commit")]
    : [];
}
