// Compares one run of a task with the same task's runs on one base commit.
import { groupBy, sum } from "../../system/collections.js";
import { currentTree, type RunContext } from "../context.js";
import type { Reading, Diagnostic } from "../parsers/parser.js";
import type { Result } from "../run-state.js";
import type { TaskRun } from "../types.js";
import type { Base } from "./base-run.js";
import { findOld } from "./match.js";
import { editsOf, versionSeen } from "./versions.js";

export interface Comparison {
  old: Diagnostic[];
  /** Whether the base's exit code suggests that old diagnostics alone explain this failure too. */
  failsAlike: boolean;
  /** Why the base could not be checked. */
  obstacle?: string;
}

export async function compare(
  context: RunContext,
  taskRun: TaskRun,
  reading: Reading,
  base: Base,
): Promise<Comparison> {
  const given = base.resultsOf(taskRun);
  const obstacle = given.map(obstacleIn).find(Boolean);
  if (obstacle) return { old: [], failsAlike: false, obstacle };
  const results = given.flatMap((result) => result ?? []);
  const readings = results.flatMap(({ execution: run }) => run.parsed ?? []);
  const earlier = groupBy(
    readings.flatMap(({ diagnostics }) => diagnostics),
    ({ path }) => path ?? "",
  );
  const now = groupBy(reading.diagnostics, ({ path }) => path ?? "");

  const baseChanges = results.flatMap(({ changes }) => changes);
  const shared = [...now.keys()].filter((path) => earlier.has(base.nameOf(path)));
  const editsAt = await editsOf(
    context.session,
    shared.map((path) => ({
      path,
      before: versionSeen(base.tree, baseChanges, base.nameOf(path)),
      after: versionSeen(currentTree(context), taskRun.changes, path),
    })),
  );
  const old = shared.flatMap((path) => {
    const name = base.nameOf(path);
    return findOld(now.get(path) ?? [], earlier.get(name) ?? [], editsAt(path), [name, path]);
  });

  // Some tools encode the number or the kinds of problems in their exit code. Fixing a problem can
  // lower such a code, but never raise it.
  const hasFixedSome = old.length < sum(readings.map(({ diagnostics }) => diagnostics.length));
  const failsAlike = readings.some(
    ({ exitCode }) =>
      exitCode !== 0 &&
      (hasFixedSome ? exitCode >= reading.exitCode : exitCode === reading.exitCode),
  );
  return { old, failsAlike };
}

function obstacleIn(result: Result | undefined): string | undefined {
  if (!result) return "a task that it is after fails there";
  const { failure, parsed: reading, output } = result.execution;
  if (!failure || reading) return undefined;
  const said = output.trim().replace(/\s+/g, " ");
  return `${failure.message}${said ? `: ${said.slice(0, 300)}` : ""}`;
}
