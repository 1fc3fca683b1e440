// Decides which task results may be cached, and writes them to the cache.
import { emptyObjects } from "../../git/repository.js";
import { unique } from "../../system/collections.js";
import { damageFindings } from "../changes/result.js";
import { currentTree, type RunContext } from "../context.js";
import { isCacheable, usesBaseline, type TaskRun } from "../types.js";
import { computeCacheKey, computeGitState } from "./key.js";
import { createResultsFolder, removeEntry, writeEntry, type CacheEntry } from "./store.js";

/** What a wave (a group of tasks that run together) has done besides its tasks' own results. */
export interface WaveEffects extends Pick<CacheEntry, "notices" | "hasBuilt"> {
  /** The output may quote a decrypted file, of which nothing may stay on disk. */
  hasPlainText: boolean;
  /** The commit message as the wave has left it. */
  message?: string;
}

/**
 * Caches each result that may be reused, and removes the entry of any other. Call it before the
 * tasks' fixes are taken into the snapshot, which changes the keys.
 */
export async function cacheResults(
  context: RunContext,
  taskRuns: TaskRun[],
  effects: WaveEffects,
): Promise<void> {
  for (const taskRun of taskRuns.filter(({ planned }) => isCacheable(planned))) {
    const entry = toEntry(context, taskRun, effects);
    if (entry?.run.gitUse) entry.gitState = await computeGitState(context, taskRun.planned);
    // Once this snapshot is committed, it is the base of the next commit, so it gets that key too.
    const roles = usesBaseline(taskRun.planned.task) ? [context.isBase, true] : [context.isBase];
    for (const key of unique(
      await Promise.all(roles.map((asBase) => computeCacheKey(context, taskRun.planned, asBase))),
    )) {
      if (entry) writeEntry(createResultsFolder(context), key, entry);
      else removeEntry(createResultsFolder(context), key);
    }
  }
}

/**
 * Caches a fixer's result for the fixed snapshot too, because a retried commit holds the fixes of
 * the first try. As within one run, a fixer counts as having checked its own changes.
 */
export async function cacheFixedResults(
  context: RunContext,
  taskRuns: TaskRun[],
  effects: WaveEffects,
): Promise<void> {
  if (context.fixing?.isPreview) return;
  const tree = currentTree(context);
  const fixed = taskRuns.filter(({ planned, changes, staged }) => {
    const all = [...changes, ...staged];
    // A built-in fix may have changed the file further.
    const isAsLeft = all.every(
      (change) =>
        (tree.get(change.path)?.oid ?? change.isDeleted) === (change.isDeleted || change.oid),
    );
    return planned.task.fix && all.length > 0 && isAsLeft;
  });
  await cacheResults(
    context,
    fixed.map((taskRun) => ({ ...taskRun, changes: [], staged: [] })),
    effects,
  );
}

function toEntry(
  { session }: RunContext,
  taskRun: TaskRun,
  effects: WaveEffects,
): CacheEntry | undefined {
  const { planned, changes, staged, originalExecution: execution = taskRun.execution } = taskRun;
  const { notices, hasBuilt, hasPlainText, message } = effects;
  // A failure with parsed diagnostics is cached for a task with `existing`: they may all be old,
  // and this snapshot may become a base.
  const isPass = !execution.failure || (usesBaseline(planned.task) && execution.parsed);
  const isClean = planned.task.fix
    ? damageFindings(taskRun, emptyObjects(session.repository).blob).length === 0
    : changes.length + staged.length === 0;
  const hasEditedMessage =
    planned.view?.message && !planned.commit && message !== planned.view.message.text;
  const mayQuotePlainText = hasPlainText && execution.parsed?.diagnostics.length;
  const isUnobserved = execution.hadJobs || execution.gitUse?.hasLeftCheckout;
  if (!isPass || !isClean || isUnobserved || hasEditedMessage || mayQuotePlainText)
    return undefined;
  const output = hasPlainText ? "" : execution.output;
  return {
    run: { ...execution, output, colouredOutput: undefined },
    changes,
    staged,
    notices,
    hasBuilt,
  };
}
