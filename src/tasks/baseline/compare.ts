// Compares one run of a task with what the same task found on one base commit.
import { groupBy } from "../../system/collections.js";
import { currentTree, type RunContext } from "../context.js";
import type { Diagnostic, ParsedOutput } from "../parsers/types.js";
import type { TaskRun } from "../types.js";
import type { BaseOutput } from "./base-run.js";
import { readEdits, versionSeen } from "./file-versions.js";
import { findOldDiagnostics } from "./match.js";
import { findNewLines } from "./other-lines.js";
import { createWordMaps } from "./word-map.js";

export interface Comparison {
  old: Diagnostic[];
  /** The unparsed lines that the base did not print. */
  newLines: string[];
  /** Whether the exit code is one that old diagnostics alone explain. */
  failsAlike: boolean;
}

export async function compareWithBase(
  context: RunContext,
  taskRun: TaskRun,
  parsed: ParsedOutput,
  base: BaseOutput,
): Promise<Comparison> {
  const located = await findOldInFiles(context, taskRun, parsed, base);
  const hasFixedSome = located.length < base.diagnostics.filter(({ path }) => path).length;

  const withoutPath = ({ diagnostics }: Pick<ParsedOutput, "diagnostics">): Diagnostic[] =>
    diagnostics.filter(({ path }) => path === undefined);
  const others = withoutPath(parsed);
  const lines = [...others.map(({ message }) => message), ...parsed.unparsed];
  const added = new Set(
    findNewLines(
      lines.map((line) => line.replace(/[^\s:'"(),]+/g, base.pathInBase)),
      [...withoutPath(base).map(({ message }) => message), ...base.unparsed],
      hasFixedSome,
    ),
  );

  // Some tools exit with the number of problems, and some with a bit for each kind of problem.
  const { exitCode, diagnostics, tools } = parsed;
  const isExplainedBy = (earlier: number): boolean =>
    earlier === exitCode ||
    (hasFixedSome && earlier === base.diagnostics.length && exitCode === diagnostics.length) ||
    (hasFixedSome && tools.includes("pylint") && (exitCode & ~earlier) === 0);
  return {
    old: [...located, ...others.filter((_, index) => !added.has(index))],
    newLines: parsed.unparsed.filter((_, index) => added.has(others.length + index)),
    failsAlike: base.exitCodes.some(isExplainedBy),
  };
}

async function findOldInFiles(
  context: RunContext,
  taskRun: TaskRun,
  parsed: ParsedOutput,
  base: BaseOutput,
): Promise<Diagnostic[]> {
  const { session } = context;
  const earlier = groupBy(base.diagnostics, ({ path }) => path);
  const now = groupBy(parsed.diagnostics, ({ path }) => path);
  const shared = [...now.keys()].flatMap((path) =>
    path !== undefined && earlier.has(base.pathInBase(path)) ? path : [],
  );
  const editsAt = await readEdits(
    session,
    shared.map((path) => ({
      path,
      before: versionSeen(base.tree, base.changes, base.pathInBase(path)),
      after: versionSeen(currentTree(context), taskRun.changes, path),
    })),
  );
  const edited = shared.filter((path) => editsAt(path).hunks.length > 0);
  const wordMaps = await createWordMaps(session.scratch, edited.map(editsAt));
  const wordMapAt = new Map(edited.map((path, index) => [path, wordMaps[index]]));
  return shared.flatMap((path) => {
    const name = base.pathInBase(path);
    const edits = { ...editsAt(path), mapWords: wordMapAt.get(path) };
    return findOldDiagnostics(now.get(path) ?? [], earlier.get(name) ?? [], edits, [name, path]);
  });
}
