// Tells where a task may have failed for being in the checkout, and not for a fault in the commit.
import { join } from "node:path";
import type { Checkout } from "../checkout/checkout.js";
import { suppliedPaths, withoutSupplied } from "../checkout/dependencies/types.js";
import { createLackFinder, pathsSought, type Lack } from "../checkout/missing-paths.js";
import type { Finding } from "../findings/finding.js";
import type { Remedy } from "../findings/remedy.js";
import { unlessGitFails } from "../git/run.js";
import type { Tree } from "../git/tree.js";
import type { Policy } from "../policy/types.js";
import { statsOf } from "../system/files.js";
import { listSome } from "../text/units.js";
import type { Scene } from "./context.js";
import { withVerdict, type Ledger, type Result } from "./run-state.js";
import { missingCommand } from "./run/failure.js";
import { isInWorktree } from "./types.js";

export async function explainFailures(
  scene: Scene,
  checkout: Checkout,
  ledger: Ledger,
): Promise<Ledger> {
  const { session, source, policy } = scene;
  const { root } = session.repository;
  const failed = [...ledger.results.values()].filter(
    (result) => result.run.failure && !isInWorktree(result),
  );
  if (failed.length === 0) return ledger;
  const findLacks =
    root === undefined
      ? undefined
      : await unlessGitFails(createLackFinder({ ...session.repository, root }, source.tree));
  return failed.reduce((sofar, result) => {
    const { task, run, verdict } = result;
    const lacks =
      findLacks?.({
        // A runner is given the full path of a config that is not in git, and reads it there.
        command: task.delegated ? "" : task.run,
        // A report in JSON also names every file that passed.
        output: run.reading?.remarks.map(({ message }) => message).join("\n") ?? run.output,
        cwd: task.cwd,
        program: missingCommand(run.output),
        isThere: (path) => statsOf(join(checkout.folder, path)) !== undefined,
      }) ?? [];
    // The failure is the first finding.
    const cause =
      lacks.length > 0
        ? describeLacks(lacks)
        : (describeRace(checkout, source.tree, ledger, result) ??
          describeYarn(checkout, run.output));
    const explanation: Partial<Finding> = cause
      ? {
          hint: [cause, task.message ?? []].flat().join(" "),
          setupRemedies: remediesFor(policy, lacks),
        }
      : { setupRemedies: checkout.isKept ? [{ action: "fresh" }] : [] };
    const findings = verdict.findings.map((finding, index) =>
      index > 0 ? finding : { ...finding, ...explanation },
    );
    return withVerdict(sofar, result, { ...verdict, findings });
  }, ledger);
}

function describeLacks(lacks: Lack[]): string {
  const names = listSome(lacks.map(({ path }) => path));
  return `It seems to need ${names}, which only your working tree has. A task sees what is in git, and what the policy lists under copy or link. A task that builds it, named in after, will do too.`;
}

/** It missed a file that is there by now, so another task has made it since. */
function describeRace(
  { root, folder, supplies }: Checkout,
  tree: Tree,
  { results }: Ledger,
  { task, run }: Result,
): string | undefined {
  const others = [...results.values()]
    .map((other) => other.task.name)
    .filter((name) => name !== task.name && !task.after.includes(name));
  const made = pathsSought(run.output, root).find(
    (path) =>
      !tree.get(path) &&
      withoutSupplied([path], suppliedPaths(supplies)).length > 0 &&
      statsOf(join(folder, path))?.isFile(),
  );
  return made && others.length > 0
    ? `It could not find ${made}, which another task has made since. Name that one under after: ${others.join(" or ")}`
    : undefined;
}

function describeYarn({ supplies }: Checkout, output: string): string | undefined {
  const program = supplies.rewritten.length > 0 && missingCommand(output);
  return program
    ? `Under Plug'n'Play, a package's program is not on PATH. Start it as: yarn ${program}`
    : undefined;
}

/** A list in the policy replaces the one before it, so the line to paste holds its entries too. */
export function remediesFor(policy: Pick<Policy, "link" | "copy">, lacks: Lack[]): Remedy[] {
  return lacks.flatMap(({ path, cure }) =>
    (cure === "add" ? [path] : [...policy[cure], path]).map((target) => ({ action: cure, target })),
  );
}
