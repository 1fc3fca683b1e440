// The interface through which a run reports its progress. report/progress.ts displays it.
import type { Finding } from "./finding.js";

/** Tells the waiting user what the run is doing. */
export interface Progress {
  /**
   * Sets the status text, on a terminal only. Calls are frequent, so the text is built when drawn.
   */
  update(describe: () => string): void;
  /**
   * Starts a long step, which also gets a line in a log. Returns the function that ends the step.
   */
  begin(label: string): () => void;
  /** Lists these tasks as waiting to run. */
  expect(names: string[]): void;
  /**
   * Shows a task as running. `tail` returns the end of its output so far. Returns the function to
   * call when the task ends. A second call adds a failure that was held back.
   */
  run(name: string, tail: () => string): (failure?: ShownFailure) => void;
  /**
   * Sets a task's state directly, when its command did not run or its exit code does not decide.
   */
  mark(name: string, state: FinalTaskState): void;
  /** Stops drawing, so that another program can use the terminal. */
  stop(): void;
}

export type FinalTaskState = "skipped" | "cached" | "passed" | "failed";

/** The part of a finding that is printed as soon as a task fails. */
export type ShownFailure = Pick<
  Finding,
  "check" | "level" | "message" | "output" | "colouredOutput"
>;
