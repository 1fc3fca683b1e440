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
import { startRehearsal } from "./background-run.js";
import { indexChanges } from "./index-changes.js";
import { digestOfTasks, showingOn, type Ending } from "./messages.js";

interface Watch {
  root: string;
  consent: string;
  verbose?: boolean;
  /** The last line that said why nothing runs, kept so that it is not printed twice in a row. */
  idleLine?: string;
}

// A rebase or a commit changes the index several times in a row.
const settlingTime = 100;
// A run that was cancelled for a commit waits long enough for that commit to reach its next hook.
const retryDelay = 1000;

/** Runs until the process ends or an error is thrown. */
export async function watchIndex(
  repository: WorkingRepository,
  policy: Policy,
  verbose?: boolean,
): Promise<void> {
  const watch: Watch = { root: repository.root, consent: digestOfTasks(policy), verbose };
  writeLines(stdout, [
    "stagegate: watching what is staged. Ctrl-C ends it.",
    ...openingNotes(policy),
  ]);
  let stale = new AbortController();
  let judging = Promise.resolve();
  const changes = indexChanges(repository);
  try {
    while (!(await changes.next()).done) {
      stale.abort();
      await judging;
      stale = new AbortController();
      judging = judge(watch, stale.signal);
    }
  } finally {
    stale.abort();
  }
}

function openingNotes({ tasks }: Policy): string[] {
  const own = tasks.filter(({ hook }) => hook === "pre-commit");
  const namesOf = (some: Task[]): string => listSome(some.map(({ name }) => name));
  const bound = own.filter((task) => task.in === "worktree");
  const repeated = own.filter((task) => !task.cache && task.in !== "worktree");
  const later = own.filter(
    ({ cache, after, follows = [] }) =>
      cache && bound.some(({ name }) => [...after, ...follows].includes(name)),
  );
  return [
    ...(repeated.length > 0
      ? [`The commit will run these again, as they lack cache: true: ${namesOf(repeated)}`]
      : []),
    ...(bound.length > 0
      ? [`These run in your working tree, and so only at the commit: ${namesOf(bound)}`]
      : []),
    ...(later.length > 0
      ? [`The commit will run these again, as they wait for one of those: ${namesOf(later)}`]
      : []),
  ].flatMap((note) => noticeLines(note, painter(stdout)));
}

async function judge(watch: Watch, signal: AbortSignal): Promise<void> {
  for (
    let isRetry = false;
    await hasWaited(isRetry ? retryDelay : settlingTime, signal);
    isRetry = true
  ) {
    const ending = await rehearse(watch, signal, isRetry);
    // A stale run is retried, because no newer run follows if the index changed and changed back.
    const isOpen = ending?.kind === "cancelled" || (ending?.kind === "failed" && ending.isStale);
    if (!isOpen) return ending && show(watch, ending);
  }
}

function hasWaited(time: number, signal: AbortSignal): Promise<boolean> {
  return sleep(time, true, { signal }).catch(() => false);
}

function rehearse(
  watch: Watch,
  signal: AbortSignal,
  isRetry: boolean,
): Promise<Ending | undefined> {
  return withProgress(async (display) => {
    const showStep = showingOn(display);
    const ending = await startRehearsal({
      consent: watch.consent,
      hasColour: display.hasColour(),
      signal,
      onStep(step) {
        if (step.kind !== "checking") return showStep(step);
        watch.idleLine = undefined;
        if (!isRetry)
          display.say(() =>
            writeLines(stdout, heading(`checking ${plural(step.files, "staged change")}`)),
          );
      },
    });
    if (ending?.kind === "checked") markShown(display, ending.outcome);
    return ending;
  });
}

function show(watch: Watch, ending: Ending): void {
  const { root, verbose } = watch;
  if (ending.kind === "checked")
    return printText(stdout, ending.outcome, { root, verbose, isPreview: true });
  if (ending.kind === "failed")
    return writeLines(stdout, errorLines(painter(stdout), ending.message, ending.hint));
  const line =
    ending.kind === "nothing staged"
      ? "nothing is staged"
      : "the policy's tasks have changed, so nothing is run. Look at them, then restart stagegate watch.";
  if (line !== watch.idleLine) writeLines(stdout, heading(line));
  watch.idleLine = line;
}

function heading(text: string): string[] {
  const time = new Date().toTimeString().slice(0, 8);
  return ["", ...wrap(text, `${time} `)];
}
