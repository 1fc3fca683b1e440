// Decides which results are kept for a later run.
import { claimPlace, resultsFolder } from "../../checkout/cache-folder.js";
import { emptyObjects } from "../../git/repository.js";
import { unique } from "../../system/collections.js";
import { harmDone } from "../changes/result.js";
import { currentTree, type Scene } from "../context.js";
import { isRememberable, weighsFindings, type Work } from "../types.js";
import { keyOf } from "./key.js";
import { forgetMemo, writeMemo, type Memo } from "./store.js";

/** What a wave has done besides its tasks' own results. */
export interface Traces extends Pick<Memo, "notices" | "hasBuilt"> {
  /** Its output may quote a decrypted file, of which nothing may stay on disk. */
  hasPlainText: boolean;
  /** The commit message as it is now. */
  message?: string;
}

export function storeOf({ session }: Scene): string {
  return resultsFolder(claimPlace(session.repository));
}

/** Call it before the works' fixes are taken into the snapshot. */
export async function remember(scene: Scene, works: Work[], traces: Traces): Promise<void> {
  for (const work of works.filter(({ one }) => isRememberable(one))) {
    const memo = toMemo(scene, work, traces);
    // Once this snapshot is committed, it is the base of the next.
    const roles = weighsFindings(work.one.task) ? [scene.isBase, true] : [scene.isBase];
    for (const key of unique(
      await Promise.all(roles.map((asBase) => keyOf(scene, work.one, asBase))),
    )) {
      if (memo) writeMemo(storeOf(scene), key, memo);
      else forgetMemo(storeOf(scene), key);
    }
  }
}

/**
 * A commit that is tried again holds the fixes of the first try. A fixer counts as having seen its
 * own changes within one run, and so it does here.
 */
export async function rememberFixed(scene: Scene, works: Work[], traces: Traces): Promise<void> {
  if (scene.fixing?.isPreview) return;
  const tree = currentTree(scene);
  const fixed = works.filter(({ one, changes, staged }) => {
    const all = [...changes, ...staged];
    // A built-in fix may have changed the file further.
    const isAsLeft = all.every(
      (change) =>
        (tree.get(change.path)?.oid ?? change.isDeleted) === (change.isDeleted || change.oid),
    );
    return one.task.fix && all.length > 0 && isAsLeft;
  });
  await remember(
    scene,
    fixed.map((work) => ({ ...work, changes: [], staged: [] })),
    traces,
  );
}

function toMemo({ session }: Scene, work: Work, traces: Traces): Memo | undefined {
  const { one, changes, staged, unweighed: run = work.run } = work;
  const { notices, hasBuilt, hasPlainText, message } = traces;
  // Old findings are no failure, and a failure of today may be the base of tomorrow.
  const isPass = !run.failure || (weighsFindings(one.task) && run.reading);
  const isClean = one.task.fix
    ? harmDone(work, emptyObjects(session.repository).blob).length === 0
    : changes.length + staged.length === 0;
  const hasEditedMessage = one.view?.message && !one.commit && message !== one.view.message.text;
  const isTelling = hasPlainText && run.reading?.remarks.length;
  if (!isPass || !isClean || run.hadJobs || hasEditedMessage || isTelling) return undefined;
  const output = hasPlainText ? "" : run.output;
  return { run: { ...run, output, colouredOutput: undefined }, changes, staged, notices, hasBuilt };
}
