import type { Finding } from "./finding.js";

/** Tells a waiting person what is going on. */
export interface Progress {
  /** For a terminal only. It may be called very often, so the text is made when it is drawn. */
  update(describe: () => string): void;
  /** A long step begins, and is worth a line in a log too. Returns what ends it. */
  begin(label: string): () => void;
  /** These tasks are due to run. */
  expect(names: string[]): void;
  /** A task starts. `tail` gives the end of what it has printed so far. Returns what ends it. */
  run(name: string, tail: () => string): (failure?: ShownFailure) => void;
  /** For a task whose end is not that of its command. */
  mark(name: string, state: Mark): void;
  /** Whether someone will see the tools' colours. */
  hasColour(): boolean;
  /** Leaves the terminal to another program from now on. */
  stop(): void;
}

export type Mark = "skipped" | "cached" | "passed" | "failed";

export type ShownFailure = Pick<
  Finding,
  "check" | "level" | "message" | "output" | "colouredOutput"
>;
