// The main loop of `stagegate watch`: checks the index whenever it changes, and prints each result
// below the previous one.
import { setTimeout as sleep } from "node:timers/promises";
import type { WorkingRepository } from "../../git/repository.js";
import type { Policy, Task } from "../../policy/types.js";
import { errorLines } from "../../report/errors.js";
import { printText } from "../../report/print.js";
import { markShown, withProgress } from "../../report/progress.js";
import { painter, stdout, wrap, writeLines } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { listSome, plural } from "../../text/units.js";
import { startBackgroundRun } from "./background-run.js";
import { indexChanges } from "./index-changes.js";
import { taskDigest, createProgressReceiver, type BackgroundResult } from "./messages.js";

interface WatchState {
  repository: WorkingRepository;
  approvedDigest: string;
  verbose?: boolean;
  /** The last line that said why nothing runs, kept so that it is not printed twice in a row. */
  idleLine?: string;
}

// A rebase or a commit changes the index several times in a row.
const debounceDelay = 100;
// A run that was cancelled for a commit waits long enough for that commit to reach its next hook.
const retryDelay = 1000;

/** Runs until the process ends or an error is thrown. */
export async function watchIndex(
  repository: WorkingRepository,
  policy: Policy,
  verbose?: boolean,
): Promise<void> {
  const watch: WatchState = { repository, approvedDigest: taskDigest(policy), verbose };
  writeLines(stdout, [
    "stagegate: watching what is staged. Ctrl-C ends it.",
    ...openingNotes(policy),
  ]);
  let stale = new AbortController();
  let currentRun = Promise.resolve();
  const changes = indexChanges(repository);
  try {
    while (!(await changes.next()).done) {
      stale.abort();
      await currentRun;
      stale = new AbortController();
      currentRun = checkWithRetries(watch, stale.signal);
    }
  } finally {
    stale.abort();
  }
}

function openingNotes({ tasks }: Policy): string[] {
  const own = tasks.filter(({ hook }) => hook === "pre-commit");
  const listNames = (some: Task[]): string => listSome(some.map(({ name }) => name));
  const inWorkingTree = own.filter((task) => task.in === "worktree");
  const repeated = own.filter((task) => !task.cache && task.in !== "worktree");
  const later = own.filter(
    ({ cache, after, follows = [] }) =>
      cache && inWorkingTree.some(({ name }) => [...after, ...follows].includes(name)),
  );
  return [
    ...(repeated.length > 0
      ? [`The commit will run these again, as they lack cache: true: ${listNames(repeated)}`]
      : []),
    ...(inWorkingTree.length > 0
      ? [`These run in your working tree, and so only at the commit: ${listNames(inWorkingTree)}`]
      : []),
    ...(later.length > 0
      ? [`The commit will run these again, as they wait for one of those: ${listNames(later)}`]
      : []),
  ].flatMap((note) => noticeLines(note, painter(stdout)));
}

async function checkWithRetries(watch: WatchState, signal: AbortSignal): Promise<void> {
  for (
    let isRetry = false;
    await waitUnlessAborted(isRetry ? retryDelay : debounceDelay, signal);
    isRetry = true
  ) {
    const result = await runWithProgress(watch, signal, isRetry);
    // A stale run is retried, because no newer run follows if the index changed and changed back.
    const shouldRetry =
      result?.kind === "cancelled" || (result?.kind === "failed" && result.isStale);
    if (!shouldRetry) return result && printResult(watch, result);
  }
}

function waitUnlessAborted(time: number, signal: AbortSignal): Promise<boolean> {
  return sleep(time, true, { signal }).catch(() => false);
}

function runWithProgress(
  watch: WatchState,
  signal: AbortSignal,
  isRetry: boolean,
): Promise<BackgroundResult | undefined> {
  return withProgress(async (display) => {
    const showEvent = createProgressReceiver(display);
    const result = await startBackgroundRun({
      approvedDigest: watch.approvedDigest,
      signal,
      onEvent(event) {
        if (event.kind !== "checking") return showEvent(event);
        watch.idleLine = undefined;
        if (!isRetry)
          display.printAbove(() =>
            writeLines(stdout, heading(`checking ${plural(event.files, "staged change")}`)),
          );
      },
    });
    if (result?.kind === "checked") markShown(display, result.outcome);
    return result;
  });
}

function printResult(watch: WatchState, result: BackgroundResult): void {
  const { repository, verbose } = watch;
  if (result.kind === "checked")
    return printText(stdout, result.outcome, { repository, verbose, isPreview: true });
  if (result.kind === "failed")
    return writeLines(stdout, errorLines(painter(stdout), result.message, result.hint));
  const line =
    result.kind === "nothing staged"
      ? "nothing is staged"
      : "the policy's tasks have changed, so nothing is run. Look at them, then restart stagegate watch.";
  if (line !== watch.idleLine) writeLines(stdout, heading(line));
  watch.idleLine = line;
}

function heading(text: string): string[] {
  const time = new Date().toTimeString().slice(0, 8);
  return ["", ...wrap(text, `${time} `)];
}
