// Decides which task results may be cached, and writes them to the cache.
import { createCacheFolder, resultsFolder } from "../../checkout/cache-folder.js";
import { emptyObjects } from "../../git/repository.js";
import { unique } from "../../system/collections.js";
import { harmDone } from "../changes/result.js";
import { currentTree, type RunContext } from "../context.js";
import { isCacheable, usesBaseline, type TaskRun } from "../types.js";
import { keyOf } from "./key.js";
import { removeEntry, writeEntry, type CacheEntry } from "./store.js";

/** What a wave (a group of tasks that run together) has done besides its tasks' own results. */
export interface Traces extends Pick<CacheEntry, "notices" | "hasBuilt"> {
  /** The output may quote a decrypted file, of which nothing may stay on disk. */
  hasPlainText: boolean;
  /** The commit message as the wave has left it. */
  message?: string;
}

export function storeOf({ session }: RunContext): string {
  return resultsFolder(createCacheFolder(session.repository));
}

/**
 * Caches each result that may be reused, and removes the entry of any other. Call it before the
 * tasks' fixes are taken into the snapshot, which changes the keys.
 */
export async function remember(
  context: RunContext,
  taskRuns: TaskRun[],
  traces: Traces,
): Promise<void> {
  for (const taskRun of taskRuns.filter(({ planned }) => isCacheable(planned))) {
    const entry = toEntry(context, taskRun, traces);
    // Once this snapshot is committed, it is the base of the next commit, so it gets that key too.
    const roles = usesBaseline(taskRun.planned.task) ? [context.isBase, true] : [context.isBase];
    for (const key of unique(
      await Promise.all(roles.map((asBase) => keyOf(context, taskRun.planned, asBase))),
    )) {
      if (entry) writeEntry(storeOf(context), key, entry);
      else removeEntry(storeOf(context), key);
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
  traces: Traces,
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
  await remember(
    context,
    fixed.map((taskRun) => ({ ...taskRun, changes: [], staged: [] })),
    traces,
  );
}

function toEntry(
  { session }: RunContext,
  taskRun: TaskRun,
  traces: Traces,
): CacheEntry | undefined {
  const { planned, changes, staged, originalExecution: run = taskRun.execution } = taskRun;
  const { notices, hasBuilt, hasPlainText, message } = traces;
  // A failure with parsed diagnostics is cached for a task with `existing`: they may all be old,
  // and this snapshot may become a base.
  const isPass = !run.failure || (usesBaseline(planned.task) && run.parsed);
  const isClean = planned.task.fix
    ? harmDone(taskRun, emptyObjects(session.repository).blob).length === 0
    : changes.length + staged.length === 0;
  const hasEditedMessage =
    planned.view?.message && !planned.commit && message !== planned.view.message.text;
  const isTelling = hasPlainText && run.parsed?.diagnostics.length;
  if (!isPass || !isClean || run.hadJobs || hasEditedMessage || isTelling) return undefined;
  const output = hasPlainText ? "" : run.output;
  return { run: { ...run, output, colouredOutput: undefined }, changes, staged, notices, hasBuilt };
}
