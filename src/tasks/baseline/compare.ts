// Compares one run of a task with the same task's runs on one base commit.
import { groupBy, sum } from "../../system/collections.js";
import { currentTree, type RunContext } from "../context.js";
import type { ParsedOutput, Diagnostic } from "../parsers/types.js";
import type { TaskRecord } from "../run-state.js";
import type { TaskRun } from "../types.js";
import type { BaseRun } from "./base-run.js";
import { findOldDiagnostics } from "./match.js";
import { readEdits, versionSeen } from "./file-versions.js";

export interface Comparison {
  old: Diagnostic[];
  /** Whether the base's exit code suggests that old diagnostics alone explain this failure too. */
  failsAlike: boolean;
  /** Why the base could not be checked. */
  baseError?: string;
}

export async function compareWithBase(
  context: RunContext,
  taskRun: TaskRun,
  parsed: ParsedOutput,
  base: BaseRun,
): Promise<Comparison> {
  const given = base.recordsFor(taskRun);
  const baseError = given.map(describeBaseError).find(Boolean);
  if (baseError) return { old: [], failsAlike: false, baseError };
  const records = given.flatMap((record) => record ?? []);
  const baseOutputs = records.flatMap(({ execution }) => execution.parsed ?? []);
  const earlier = groupBy(
    baseOutputs.flatMap(({ diagnostics }) => diagnostics),
    ({ path }) => path ?? "",
  );
  const now = groupBy(parsed.diagnostics, ({ path }) => path ?? "");

  const baseChanges = records.flatMap(({ changes }) => changes);
  const shared = [...now.keys()].filter((path) => earlier.has(base.pathInBase(path)));
  const editsAt = await readEdits(
    context.session,
    shared.map((path) => ({
      path,
      before: versionSeen(base.tree, baseChanges, base.pathInBase(path)),
      after: versionSeen(currentTree(context), taskRun.changes, path),
    })),
  );
  const old = shared.flatMap((path) => {
    const name = base.pathInBase(path);
    return findOldDiagnostics(now.get(path) ?? [], earlier.get(name) ?? [], editsAt(path), [
      name,
      path,
    ]);
  });

  // Some tools encode the number or the kinds of problems in their exit code. Fixing a problem can
  // lower such a code, but never raise it.
  const hasFixedSome = old.length < sum(baseOutputs.map(({ diagnostics }) => diagnostics.length));
  const failsAlike = baseOutputs.some(
    ({ exitCode }) =>
      exitCode !== 0 && (hasFixedSome ? exitCode >= parsed.exitCode : exitCode === parsed.exitCode),
  );
  return { old, failsAlike };
}

function describeBaseError(record: TaskRecord | undefined): string | undefined {
  if (!record) return "a task that it waits for fails on the base";
  const { failure, parsed, output } = record.execution;
  if (!failure || parsed) return undefined;
  const text = output.trim().replace(/\s+/g, " ");
  return `${failure.message}${text ? `: ${text.slice(0, 300)}` : ""}`;
}
