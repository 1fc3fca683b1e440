// Shows on stderr what a run is doing: a live list on a terminal, and plain lines elsewhere.
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import { once } from "../system/collections.js";
import { visible } from "../text/visible.js";
import { createFailureQueue } from "./early-failures.js";
import { createScreen } from "./screen.js";
import { formatElapsed, taskListLines, type TaskRow } from "./task-list.js";
import { isTerminal, painter, stderr, writeLines } from "./terminal.js";

// Work that ends within these times, in milliseconds, shows no progress.
const terminalDelay = 400;
const logDelay = 2000;
const frameTime = 100;
// A failure waits this long, so that it is not printed just ahead of the report that shows it too.
const failureDelay = 300;
const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface ActiveStep {
  label: string;
  since: number;
  /** On a terminal, a task has a row in the list and is left out of the heading. */
  isTask?: boolean;
  isLogged?: boolean;
}

/** The progress output on stderr, with the methods that only its owner calls. */
export interface Display extends Progress {
  hasShown(finding: Finding): boolean;
  /** Clears the live list and calls `print`, so that the printed lines stay above the list. */
  printAbove(print: () => void): void;
}

export interface DisplayOptions {
  /** Prints nothing without a terminal, so that the first line is left to the report. */
  isTerminalOnly?: boolean;
}

/** Shows progress while `work` runs. */
export async function withProgress<Result>(
  work: (progress: Display) => Promise<Result>,
  options: DisplayOptions = {},
): Promise<Result> {
  const display = createDisplay(options);
  try {
    return await work(display);
  } finally {
    display.stop();
  }
}

/** Like `withProgress`, and marks the findings whose output was printed when their task failed. */
export function withTaskProgress(
  run: (progress: Progress) => Promise<Outcome>,
  options?: DisplayOptions,
): Promise<Outcome> {
  return withProgress(async (display) => {
    const outcome = await run(display);
    display.stop();
    markShown(display, outcome);
    return outcome;
  }, options);
}

/** Sets `isOutputShown` on the findings whose output the display has already printed. */
export function markShown(display: Display, { findings }: Outcome): void {
  for (const finding of findings)
    if (finding.output && display.hasShown(finding)) finding.isOutputShown = true;
}

function createDisplay({ isTerminalOnly }: DisplayOptions): Display {
  const isLive = once(() => isTerminal(stderr));
  const paint = once(() => painter(stderr));
  const screen = createScreen();
  const steps = new Set<ActiveStep>();
  const rows = new Map<string, TaskRow>();
  const failures = createFailureQueue();
  let describe: (() => string) | undefined;
  let nextFrame = Date.now() + terminalDelay;

  function liveLines(): string[] {
    const labels = [...steps]
      .filter(({ isTask }) => !isTask)
      .map(({ label, since }) => `${label} ${formatElapsed(Date.now() - since)}`);
    const text = [...labels, ...(describe ? [describe()] : [])].filter(Boolean).join(", ");
    const heading = visible(`stagegate: ${text || (rows.size > 0 ? "running tasks" : "working")}`);
    return [heading, ...taskListLines(rows, screen.height(), paint())];
  }

  function logLines(): string[] {
    const due = [...steps].filter(
      ({ isLogged, since }) => !isLogged && Date.now() - since >= logDelay,
    );
    for (const step of due) step.isLogged = true;
    return due.map(({ label }) => `stagegate: ${visible(label)} ...`);
  }

  function draw(delay = failureDelay): void {
    nextFrame = Date.now() + frameTime;
    if (isTerminalOnly && !isLive() && delay > 0) return;
    const isBusy = [...rows.values()].some(({ state }) => state === "running");
    const permanent = isBusy || delay === 0 ? failures.take(Date.now() - delay, paint()) : [];
    if (isLive()) screen.draw(permanent, liveLines());
    else writeLines(stderr, [...permanent, ...logLines()]);
  }

  function begin(label: string, isTask?: boolean): () => void {
    const step = { label, isTask, since: Date.now() };
    steps.add(step);
    describe = undefined;
    return () => {
      steps.delete(step);
      describe = undefined;
    };
  }

  const drawIfDue = (): void => void (Date.now() >= nextFrame && draw());
  const timer = setInterval(drawIfDue, frameTime).unref();
  // On an interrupt, the list stays on the screen, with every failure so far above it.
  const onInterrupt = (): void => void (rows.size > 0 && draw(0));
  for (const signal of signals) process.prependListener(signal, onInterrupt);
  return {
    begin,
    update(next) {
      describe = next;
      drawIfDue();
    },
    expect(names) {
      for (const name of names) rows.set(name, { state: "waiting" });
    },
    mark: (name, state) => rows.set(name, { ...rows.get(name), state }),
    run(name, tail) {
      const started = Date.now();
      const done = begin(`running ${name}`, true);
      failures.restart(name);
      rows.set(name, { state: "running", started, tail });
      let ended: number | undefined;
      return (failure) => {
        done();
        ended ??= Date.now();
        rows.set(name, { state: failure ? "failed" : "passed", started, ended });
        if (failure) failures.add(name, failure);
      };
    },
    hasShown: (finding) => failures.hasShown(finding),
    printAbove(print) {
      screen.draw([], []);
      print();
    },
    stop() {
      clearInterval(timer);
      nextFrame = Infinity;
      for (const signal of signals) process.off(signal, onInterrupt);
      screen.draw([], []);
    },
  };
}
