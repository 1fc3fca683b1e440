import { hasErrors } from "../findings/finding.js";
import type { Difference } from "../git/raw-diff.js";
import type { Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { listSome, plural } from "../text/units.js";
import {
  labelOf,
  namesOf,
  type PlannedTask,
  type Run,
  type TaskReport,
  type Verdict,
  type Work,
} from "./types.js";

/** A task's latest run. */
export interface Result extends PlannedTask {
  run: Run;
  changes: Difference[];
  verdict: Verdict;
  /** It was really run, in this round or an earlier one. */
  hasRun: boolean;
  /** The version of the snapshot that it has seen. */
  version: number;
}

/** What the tasks have come to so far. Each step returns a new one. */
export interface Ledger {
  readonly planned: PlannedTask[];
  readonly results: ReadonlyMap<string, Result>;
  /** Counts the times that fixes have changed the snapshot. */
  readonly version: number;
  readonly notices: string[];
}

const keyOf = ({ task, commit }: PlannedTask): string => `${task.name} ${commit} ${task.cwd}`;

export function openLedger(planned: PlannedTask[]): Ledger {
  return { planned, results: new Map(), version: 0, notices: [] };
}

export function resultOf({ results }: Ledger, one: PlannedTask): Result | undefined {
  return results.get(keyOf(one));
}

export function hasPassed(ledger: Ledger, one: PlannedTask): boolean {
  const result = resultOf(ledger, one);
  return result !== undefined && !hasErrors(result.verdict.findings);
}

export function withResult(ledger: Ledger, { one, run, changes }: Work, verdict: Verdict): Ledger {
  // A task has, as it were, seen its own changes.
  const version = ledger.version + Number(verdict.rewrites.length > 0);
  const results = new Map(ledger.results).set(keyOf(one), {
    ...one,
    run,
    changes,
    verdict,
    version,
    hasRun: !run.remembered || (resultOf(ledger, one)?.hasRun ?? false),
  });
  return { ...ledger, results };
}

export function withVerdict(ledger: Ledger, result: Result, verdict: Verdict): Ledger {
  return { ...ledger, results: new Map(ledger.results).set(keyOf(result), { ...result, verdict }) };
}

export function withoutResults(ledger: Ledger, tasks: PlannedTask[]): Ledger {
  const keys = new Set(tasks.map(keyOf));
  return { ...ledger, results: new Map([...ledger.results].filter(([key]) => !keys.has(key))) };
}

export function withNotices(ledger: Ledger, notices: string[]): Ledger {
  return { ...ledger, notices: [...ledger.notices, ...notices] };
}

export function toTaskReport(ledger: Ledger): TaskReport {
  const results = [...ledger.results.values()];
  const skipped = namesOf(ledger.planned.filter((one) => !resultOf(ledger, one)));
  const fresh = namesOf(results.filter(({ hasRun }) => hasRun));
  const notices = unique([
    ...ledger.notices,
    ...results.flatMap(({ run }) => run.notices ?? []),
    ...results.filter(({ run }) => run.hadJobs).map(({ task }) => backgroundNotice(task.name)),
  ]);
  return {
    findings: results.flatMap(({ verdict }) => verdict.findings),
    ran: namesOf(results),
    remembered: namesOf(results).filter((name) => !fresh.includes(name)),
    skipped,
    notices:
      skipped.length > 0
        ? [...notices, `Not run, because a task that must pass first did not: ${listSome(skipped)}`]
        : notices,
    details: results.flatMap(({ task, files, run }) => [
      `${labelOf(task)}: ${plural(files.length, "file")}, ${run.milliseconds} ms${memoryNote(task, run)}`,
      ...(run.output && (!run.failure || run.reading) ? [run.output] : []),
    ]),
  };
}

function memoryNote(task: Task, { remembered }: Run): string {
  if (remembered) return ", remembered from an earlier run";
  return task.cache && task.in === "worktree"
    ? ", never remembered, as it runs in the working tree"
    : "";
}

export function backgroundNotice(name: string): string {
  return `${name} left a background job running, which was ended. Have the task wait for it, or start it in a session of its own, as setsid does.`;
}
