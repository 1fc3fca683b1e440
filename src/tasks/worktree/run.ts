// Runs a wave in the real working tree, where a verdict counts only while the files are as staged.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findSupplies } from "../../checkout/dependencies/find.js";
import { readStaging } from "../../checkout/repository/task-index.js";
import type { View } from "../../checkout/request.js";
import { readWorkingFile } from "../../fix/working-file.js";
import { modifiedFiles, withIndex } from "../../git/index-file.js";
import { copyIndex } from "../../git/index-update.js";
import { privateTree } from "../../git/private-tree.js";
import type { Difference } from "../../git/raw-diff.js";
import { locationVariables, type Repository } from "../../git/repository.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { changedSince, leavesTheWay, stampOf, stampsOf } from "../../system/files.js";
import { decodeName, encodeName } from "../../text/names.js";
import { stageWanted, toWorks } from "../changes/record.js";
import { isCommitted, type Scene } from "../context.js";
import { findingOf, unjudgedBaseNotice } from "../findings.js";
import { resultOf, withNotices, withoutResults, withVerdict, type Ledger } from "../run-state.js";
import type { Workplace } from "../run/command.js";
import { runSideBySide } from "../run/parallel.js";
import { outputsOf, weighsFindings, type PlannedTask, type Work } from "../types.js";
import type { Loans } from "./backups.js";
import { diskNotices, extrasNotice } from "./notices.js";
import { diskNeedsOf, isWriter, refusalOf, type DiskNeeds } from "./required-files.js";
import { openDisk } from "./working-files.js";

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
  const needs = await Promise.all(wave.map((one) => diskNeedsOf(scene, disk, one)));
  const needed = unique(needs.flatMap(({ paths }) => paths));
  const unlike = await disk.unlikeSnapshot(needed);
  const refusals = new Map(
    needs.flatMap((need) => {
      const refusal = refusalOf(scene, need, unlike);
      return refusal ? [[need.one, refusal] as const] : [];
    }),
  );

  // The tool may write to any file. What is unstaged is stored first, so that it can be had back.
  const stamps = stampsOf(
    root,
    unique([
      ...needed,
      ...Array.from(disk.tree.below(""))
        .filter(isRegularFile)
        .map(({ path }) => path),
    ]),
  );
  const unstaged = await disk.changesTo(
    (await modifiedFiles(session.repository)).filter(
      (path) => stamps.has(path) && !leavesTheWay(root, path),
    ),
  );
  const originals = new Map(
    needs.flatMap(({ claimable }) => claimable).map((path) => [path, readWorkingFile(root, path)]),
  );
  // The task's own git add goes to this copy.
  const index = copyIndex(
    withIndex(session.repository, fixing?.indexFile() ?? session.repository.indexFile),
    session.scratch,
  );
  const indexStamp = stampOf(index.indexFile);
  const runs = await runSideBySide(await workplaceFor(scene, index), before, wave, refusals);

  const ran = needs.filter(({ one }) => runs.has(one) && !refusals.has(one));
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
  const borrowed = isLeft ? [] : changes.filter(isClaimed);
  for (const { path } of borrowed) loans.take(path, originals.get(path));
  const ledger = await stageWanted(scene, withoutResults(before, wave), works);
  const isApplied = ledger.version > before.version && !fixing?.isPreview;
  const kept = new Set([...staged.map(({ path }) => path), ...borrowed.map(({ path }) => path)]);
  const left = changes.filter(({ path }) => !kept.has(path));
  const isNeeded = new Set([...needed, ...created]);
  const notices = diskNotices(
    ran.map(({ one }) => one),
    {
      putBack: isApplied ? [] : borrowed,
      overwritten: unstaged.filter((old) =>
        changes.some(({ path, oid }) => path === old.path && oid !== old.oid),
      ),
      left: left.filter(({ path }) => !isNeeded.has(path)),
    },
  );
  return withNotices(
    withLeftChanges(
      ledger,
      ran,
      left.filter((change) => !isClaimed(change)),
    ),
    [...notices, ...ran.flatMap(extrasNotice), ...works.flatMap(noBaseNotice)],
  );
}

async function workplaceFor(scene: Scene, index: Repository): Promise<Workplace> {
  const { session, source, policy, progress } = scene;
  const root = session.repository.cwd;
  const variables = {
    ...(!isCommitted(scene) && { GIT_INDEX_FILE: index.indexFile }),
    ...locationVariables(session.repository),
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
      if (view.isNextCommit) return withRealMessage(scene, view.message, work);
      const file = join(session.scratch.newFolder(), view.message.name);
      writeFileSync(file, encodeName(view.message.text));
      return work(file);
    },
  };
}

/** Tasks in both places take turns at one message, so each must get the other's edits. */
async function withRealMessage<Result>(
  { session, door }: Scene,
  message: NonNullable<View["message"]>,
  work: (file: string) => Promise<Result>,
): Promise<Result> {
  const file = join(session.repository.gitFolder, message.name);
  const views = door.isOpen() ? (await door.open()).views : undefined;
  const edited = views?.message() ?? message.text;
  if (edited !== message.text) writeFileSync(file, encodeName(edited));
  const given = readFileSync(file);
  const result = await work(file);
  const left = readFileSync(file);
  message.text = left.equals(given) ? edited : decodeName(left);
  views?.showAgain();
  return result;
}

/** These may be the user's own saves, so they are neither staged nor taken back. */
function withLeftChanges(ledger: Ledger, ran: DiskNeeds[], left: Difference[]): Ledger {
  return ran.reduce((sofar, { one, paths }) => {
    const result = resultOf(sofar, one);
    const [needed, isOutput] = [new Set(paths), outputsOf([one])];
    const own = left.map(({ path }) => path).filter((path) => needed.has(path) || isOutput(path));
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

function noBaseNotice({ one, run }: Work): string[] {
  return weighsFindings(one.task) && run.failure && run.reading
    ? [unjudgedBaseNotice(one.task, "with in: worktree it can see no other commit")]
    : [];
}
