// Adds a hint to a failed task when the likely cause is the private checkout, and not a problem in
// the commit. An example is a file that only the user's working tree has.
import { join } from "node:path";
import type { Checkout } from "../checkout/checkout.js";
import { listDependencyPaths, withoutDependencies } from "../checkout/dependencies/types.js";
import {
  createMissingPathFinder,
  pathsReportedMissing,
  type MissingPath,
} from "../checkout/missing-paths.js";
import type { Finding, Suggestion } from "../findings/finding.js";
import { unlessGitFails } from "../git/run.js";
import type { Tree } from "../git/tree.js";
import type { Policy } from "../policy/types.js";
import { readStats } from "../system/files.js";
import { listSome } from "../text/units.js";
import type { RunContext } from "./context.js";
import { withResult, type RunState, type TaskRecord } from "./run-state.js";
import { missingCommand } from "./run/failure.js";
import { isInWorktree } from "./types.js";

export async function explainFailures(
  context: RunContext,
  checkout: Checkout,
  state: RunState,
): Promise<RunState> {
  const { session, source, policy } = context;
  const { root } = session.repository;
  const failed = [...state.records.values()].filter(
    (record) => record.execution.failure && !isInWorktree(record),
  );
  if (failed.length === 0) return state;
  const findMissingPaths =
    root === undefined
      ? undefined
      : await unlessGitFails(createMissingPathFinder({ ...session.repository, root }, source.tree));
  return failed.reduce((current, record) => {
    const { task, execution, result } = record;
    const missingPaths =
      findMissingPaths?.({
        // pre-commit or prek is given the full path of a config that is not in git and reads it
        // there, so that path is not missing.
        command: task.delegated ? "" : task.run,
        // Parsed messages are preferred, because a JSON report also names every file that passed.
        output:
          execution.parsed?.diagnostics.map(({ message }) => message).join("\n") ??
          execution.output,
        cwd: task.cwd,
        program: missingCommand(execution.output),
        exists: (path) => readStats(join(checkout.folder, path)) !== undefined,
      }) ?? [];
    // The failure is the first finding.
    const cause =
      missingPaths.length > 0
        ? describeMissingPaths(missingPaths)
        : (describeRace(checkout, source.tree, state, record) ??
          describeYarn(checkout, execution.output));
    const explanation: Partial<Finding> = cause
      ? {
          hint: [cause, task.message ?? []].flat().join(" "),
          setupSuggestions: missingPathSuggestions(policy, missingPaths),
        }
      : { setupSuggestions: checkout.isReused ? [{ action: "fresh" }] : [] };
    const findings = result.findings.map((finding, index) =>
      index > 0 ? finding : { ...finding, ...explanation },
    );
    return withResult(current, record, { ...result, findings });
  }, state);
}

function describeMissingPaths(missingPaths: MissingPath[]): string {
  const names = listSome(missingPaths.map(({ path }) => path));
  return `It seems to need ${names}, which only your working tree has. A task sees what is in git, and what the policy lists under copy or link. Or add a task that builds it, and list that under after.`;
}

/**
 * Describes a file that the task could not find but that exists by now, so another task has made it
 * since.
 */
function describeRace(
  { root, folder, dependencies }: Checkout,
  tree: Tree,
  { records }: RunState,
  { task, execution }: TaskRecord,
): string | undefined {
  const others = [...records.values()]
    .map((other) => other.task.name)
    .filter((name) => name !== task.name && !task.after.includes(name));
  const made = pathsReportedMissing(execution.output, root).find(
    (path) =>
      !tree.get(path) &&
      withoutDependencies([path], listDependencyPaths(dependencies)).length > 0 &&
      readStats(join(folder, path))?.isFile(),
  );
  return made && others.length > 0
    ? `It could not find ${made}, which another task has made since. List that task under after: ${others.join(" or ")}`
    : undefined;
}

function describeYarn({ dependencies }: Checkout, output: string): string | undefined {
  const program = dependencies.rewritten.length > 0 && missingCommand(output);
  return program
    ? `Under Plug'n'Play, a package's program is not on PATH. Start it as: yarn ${program}`
    : undefined;
}

/**
 * How to make the missing paths available. A `link` or `copy` list in the policy replaces the one
 * before it, so the line to paste repeats the current entries.
 */
export function missingPathSuggestions(
  policy: Pick<Policy, "link" | "copy">,
  missingPaths: MissingPath[],
): Suggestion[] {
  return missingPaths.flatMap(({ path, action }) =>
    (action === "add" ? [path] : [...policy[action], path]).map((target) => ({
      action,
      target,
    })),
  );
}
