// Records when a task with `existing` last passed. Dependencies that have changed since then may be
// the cause of a finding, however long ago that was.
import type { Task } from "../../policy/types.js";
import { sha256OfParts } from "../../system/hash.js";
import { createResultsFolder, readEntry, writeEntry } from "../cache/store.js";
import type { RunContext } from "../context.js";

interface LastPass {
  /** When that run began. */
  time?: number;
  /** The last run that blocked because the dependencies had changed. */
  doubt?: { time: number; base: string };
}

// File times come from a coarser clock, which may be this many milliseconds behind.
const fileClockLag = 10;

const keyFor = ({ name, cwd }: Task): string => sha256OfParts(["last pass", name, cwd]);

export function recordPass(context: RunContext, task: Task, milliseconds: number): void {
  const time = Date.now() - milliseconds - fileClockLag;
  writeEntry<LastPass>(createResultsFolder(context), keyFor(task), { time });
}

export function recordDoubt(context: RunContext, task: Task, base: string): void {
  const time = readAcceptedTime(context, task, base);
  writeEntry<LastPass>(createResultsFolder(context), keyFor(task), {
    time,
    doubt: { time: Date.now(), base },
  });
}

/**
 * The last time at which the dependencies were known to suit the code. Committing in spite of a doubt,
 * which gives another base, counts as saying that they do.
 */
export function readAcceptedTime(
  context: RunContext,
  task: Task,
  base: string,
): number | undefined {
  const { time, doubt } = readEntry<LastPass>(createResultsFolder(context), keyFor(task)) ?? {};
  return doubt && doubt.base !== base ? doubt.time : time;
}
