// Runs a wave in the real working tree, where a verdict counts only while the files are as staged.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findSupplies } from "../checkout/supplies.js";
import { readStaging } from "../checkout/task-index.js";
import { isVacant, readWorkingFile } from "../fix/working-file.js";
import { withIndex } from "../git/index-file.js";
import { copyIndex } from "../git/index-update.js";
import { privateTree } from "../git/private-tree.js";
import type { Difference } from "../git/raw-diff.js";
import type { Repository } from "../git/repository.js";
import type { Entry } from "../git/tree.js";
import { isRegularFile } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { changedSince, stampOf, stampsOf } from "../system/files.js";
import { encodeName } from "../text/names.js";
import { listSome } from "../text/units.js";
import type { Run, Workplace } from "./command.js";
import { resultOf, withNotices, withoutResults, withVerdict, type Ledger } from "./ledger.js";
import type { Loans } from "./loans.js";
import { openDisk, type Disk } from "./on-disk.js";
import { selectByName, selectFor } from "./plan.js";
import { isCommitted, stageWanted, toWorks, type Scene } from "./scene.js";
import { runSideBySide } from "./side-by-side.js";
import { outputsOf, takesFiles, type PlannedTask } from "./types.js";
import { findingOf } from "./verdict.js";

/** What must be on disk as in the snapshot for one task. */
interface Watch {
  one: PlannedTask;
  paths: string[];
  /** Those that it may change, if its changes are to be kept or taken back. */
  claimable: string[];
  /** Untracked files that it may read. */
  extras: string[];
}

export async function settleInWorktree(
  scene: Scene,
  loans: Loans,
  before: Ledger,
  wave: PlannedTask[],
): Promise<Ledger> {
  const { session, fixing, source } = scene;
  if (wave.length > 1 && wave.some((one) => isWriter(scene, one) || one.view?.message)) {
    let ledger = before;
    for (const one of wave) ledger = await settleInWorktree(scene, loans, ledger, [one]);
    return ledger;
  }
  const treeId = await source.treeId();
  const disk = await openDisk(scene, loans, treeId);
  const root = session.repository.cwd;
  const watches = await Promise.all(wave.map((one) => watchFor(scene, disk, one)));
  const watched = unique(watches.flatMap(({ paths }) => paths));
  const unlike = await disk.unlikeSnapshot(watched);
  const refusals = new Map(
    watches.flatMap(({ one, paths }) => {
      const named = paths.filter((path) => unlike.has(path));
      return named.length > 0 ? [[one, refusal(scene, named)] as const] : [];
    }),
  );

  const stamps = stampsOf(root, watched);
  const originals = new Map(
    watches
      .flatMap(({ claimable }) => claimable)
      .map((path) => [path, readWorkingFile(root, path)]),
  );
  // The task's own git add goes to this copy.
  const index = copyIndex(
    withIndex(session.repository, fixing?.indexFile() ?? session.repository.indexFile),
    session.scratch,
  );
  const indexStamp = stampOf(index.indexFile);
  const runs = await runSideBySide(await workplaceFor(scene, index), before, wave, refusals);

  const ran = watches.filter(({ one }) => runs.has(one) && !refusals.has(one));
  const isOutput = outputsOf(ran.map(({ one }) => one));
  const created = ran.some(({ one }) => one.task.outputs)
    ? (await disk.untracked()).filter(isOutput)
    : [];
  const changes = await disk.changesTo(unique([...changedSince(root, stamps), ...created]));
  const isStaged = fixing && stampOf(index.indexFile) !== indexStamp;
  const staged = isStaged
    ? (await readStaging(session.repository, privateTree(index, root, index.indexFile), treeId))
        .staged
    : [];

  const isClaimed = ({ path }: Difference): boolean =>
    originals.has(path) || (isOutput(path) && wave.some((one) => isWriter(scene, one)));
  const works = toWorks(runs).map((work) =>
    work.one === ran[0]?.one ? { ...work, changes: changes.filter(isClaimed), staged } : work,
  );
  // A failed fixer's edits stay on disk at a commit, as they would by hand.
  const isLeft = works.some(
    ({ one, run }) => run.failure && fixing?.isWanted(one.task) && !fixing.isPreview,
  );
  for (const { path } of isLeft ? [] : changes.filter(isClaimed))
    loans.take(path, originals.get(path));
  const ledger = await stageWanted(scene, withoutResults(before, wave), works);
  const kept = new Set(staged.map(({ path }) => path));
  const left = changes.filter((change) => !isClaimed(change) && !kept.has(change.path));
  return withNotices(withLeftChanges(ledger, ran, left), ran.flatMap(extrasNotice));
}

function isWriter({ fixing }: Scene, { task }: PlannedTask): boolean {
  return task.fix || (fixing?.isWanted(task) ?? false);
}

async function watchFor(scene: Scene, disk: Disk, one: PlannedTask): Promise<Watch> {
  const { policy, session, source } = scene;
  const { task, files } = one;
  if (task.hook === "commit-msg") return { one, paths: [], claimable: [], extras: [] };
  const isOpen = !takesFiles(task);
  const isOutput = outputsOf([one]);
  // Outside a sparse cone there is no file to be wrong.
  const isExpected = (entry: Entry): boolean =>
    isRegularFile(entry) &&
    !(source.tree.get(entry.path)?.skipWorktree && isVacant(session.repository.cwd, entry.path));
  const tracked = isOpen || task.outputs ? [...disk.tree.below("")].filter(isExpected) : [];
  const untracked =
    (isOpen && task.files) || task.outputs
      ? (await disk.untracked()).map((path) => ({ path }))
      : [];
  const pathsOf = (items: { path: string }[]): string[] => items.map(({ path }) => path);
  const matching = isOpen
    ? pathsOf(await selectFor(policy, task, tracked, { blobs: session.objects }))
    : [];
  // The tool would write over an output that is edited or untracked.
  const outputs = pathsOf([...tracked, ...untracked]).filter(isOutput);
  return {
    one,
    paths: unique([...files, ...matching, ...outputs]),
    claimable: isWriter(scene, one) ? [...files, ...outputs] : [],
    extras: isOpen && task.files ? pathsOf(selectByName(policy, task, untracked)) : [],
  };
}

function refusal(scene: Scene, paths: string[]): Run {
  const [state, way] = isCommitted(scene)
    ? ["committed", "Check that commit out, and set your edits aside with git stash."]
    : ["staged", "Stage them with git add, or set the edits aside with git stash --keep-index."];
  const failure = {
    message: `did not run, as these files are not on disk as ${state}: ${listSome(paths)}`,
    hint: `With in: worktree it reads your working files, so it would judge something else. ${way}`,
    isCrash: true,
  };
  return { failure, output: "", milliseconds: 0 };
}

async function workplaceFor(scene: Scene, index: Repository): Promise<Workplace> {
  const { session, source, policy, progress } = scene;
  const { cwd: root, gitFolder } = session.repository;
  const variables = {
    GIT_INDEX_FILE: index.indexFile,
    // As with a bare repository of dotfiles, git cannot find it from the folder.
    ...(!existsSync(join(root, ".git")) && { GIT_DIR: gitFolder, GIT_WORK_TREE: root }),
  };
  return {
    site: {
      root,
      folder: root,
      supplies: await findSupplies(session.repository, source.tree, policy),
      variables,
    },
    isCommitted: isCommitted(scene),
    progress,
    enter({ view }, work) {
      if (!view?.message) return work();
      if (view.isNextCommit) return work(join(gitFolder, view.message.name));
      const file = join(session.scratch.newFolder(), view.message.name);
      writeFileSync(file, encodeName(view.message.text));
      return work(file);
    },
  };
}

/** These may be the user's own saves, so they are neither staged nor taken back. */
function withLeftChanges(ledger: Ledger, ran: Watch[], left: Difference[]): Ledger {
  return ran.reduce((sofar, { one, paths }) => {
    const result = resultOf(sofar, one);
    const [watched, isOutput] = [new Set(paths), outputsOf([one])];
    const own = left.map(({ path }) => path).filter((path) => watched.has(path) || isOutput(path));
    if (!result || own.length === 0) return sofar;
    const findings = own.map((path) =>
      findingOf(one, {
        path,
        message: "this file changed on disk while the task ran there",
        hint: "The change is left as it is, unstaged. If the task made it, fix: true has that staged, with outputs for files that it is not given.",
        remedies: [{ action: "stage" }],
      }),
    );
    return withVerdict(sofar, result, {
      ...result.verdict,
      findings: [...result.verdict.findings, ...findings],
    });
  }, ledger);
}

function extrasNotice({ one, extras }: Watch): string[] {
  return extras.length > 0
    ? [
        `${one.task.name} ran in the working tree, where it could read files that the commit lacks: ${listSome(extras)}`,
      ]
    : [];
}
