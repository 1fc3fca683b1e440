// Tells where a task may have failed for being in the checkout, and not for a fault in the commit.
import { join } from "node:path";
import type { Checkout } from "../checkout/checkout.js";
import { createLackFinder, type Lack } from "../checkout/working-only.js";
import type { Remedy } from "../findings/remedy.js";
import { unlessGitFails } from "../git/run.js";
import type { Policy } from "../policy/types.js";
import { statsOf } from "../system/files.js";
import { listSome } from "../text/units.js";
import { missingCommand } from "./failure.js";
import { withVerdict, type Ledger } from "./ledger.js";
import type { Scene } from "./scene.js";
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
        command: task.run,
        output: run.output,
        cwd: task.cwd,
        program: missingCommand(run.output),
        isThere: (path) => statsOf(join(checkout.folder, path)) !== undefined,
      }) ?? [];
    // The failure is the first finding.
    const findings = verdict.findings.map((finding, index) =>
      index > 0
        ? finding
        : {
            ...finding,
            ...(lacks.length > 0 && {
              hint: [describeLacks(lacks), task.message ?? []].flat().join(" "),
            }),
            setupRemedies: [
              ...remediesFor(policy, lacks),
              ...(checkout.isKept ? [{ action: "fresh" as const }] : []),
            ],
          },
    );
    return withVerdict(sofar, result, { ...verdict, findings });
  }, ledger);
}

function describeLacks(lacks: Lack[]): string {
  const names = listSome(lacks.map(({ path }) => path));
  return `It seems to need ${names}, which only your working tree has. A task sees what is in git, and what the policy lists under copy or link.`;
}

/** A list in the policy replaces the one before it, so the line to paste holds its entries too. */
export function remediesFor(policy: Pick<Policy, "link" | "copy">, lacks: Lack[]): Remedy[] {
  return lacks.flatMap(({ path, cure }) =>
    (cure === "add" ? [path] : [...policy[cure], path]).map((target) => ({ action: cure, target })),
  );
}
