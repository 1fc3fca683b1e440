// The list of the other hook runners that stagegate knows, and look-ups in it.
import { husky } from "./husky/runner.js";
import { lefthook } from "./lefthook/runner.js";
import { lintStaged } from "./lint-staged/runner.js";
import { preCommit } from "./pre-commit/runner.js";
import type { Runner, RunnerName } from "./runner.js";
import { simpleGitHooks } from "./simple-git-hooks/runner.js";

const runners: Runner[] = [preCommit, husky, lefthook, simpleGitHooks, lintStaged];

export const replaceableRunners = runners
  .filter((runner) => runner.isReplaceable)
  .map(({ name }) => name);

export const installCommands = runners.flatMap((runner) => runner.installCommands ?? []);

export const runnerPackages = runners.flatMap(({ packages }) => packages);

/** The runner that generated this hook script. */
export function runnerThatWrote(script: string): RunnerName | undefined {
  return runners.find(({ scriptSignature }) => scriptSignature?.test(script))?.name;
}
