// Observes how a task uses git, through the trace that git writes when GIT_TRACE2_EVENT is set:
// {"event":"start","argv":["git","diff","--cached"]}
// {"event":"def_repo","worktree":"/the/checkout"}
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, readStats } from "../../system/files.js";
import type { Execution, GitUse } from "../types.js";

const largestTrace = 32 * 1024 * 1024;
const leavesRepository = /"(fetch|pull|push|clone|ls-remote|--git-dir(=[^"]*)?|--remote(=[^"]*)?)"/;

export function traceVariables(file: string): Record<string, string> {
  return { GIT_TRACE2_EVENT: file, GIT_TRACE2_EVENT_BRIEF: "1" };
}

/**
 * Git leaves no trace if a script clears its environment, and a library never does. But both read HEAD,
 * which most disks record. Returns a function that marks all these runs if one of them did so unseen.
 */
export function watchForUntracedUse(checkout: string): (executions: Execution[]) => void {
  const head = join(checkout, ".git", "HEAD");
  if (readStats(head)) utimesSync(head, 0, new Date());
  return (executions) => {
    if (!readStats(head)?.atimeMs || executions.some(({ gitUse }) => gitUse)) return;
    for (const execution of executions)
      execution.gitUse = { hasLeftCheckout: false, hasAskedForStaged: false };
  };
}

/** Undefined if git was not called. */
export function readGitUse(file: string, checkout: string): GitUse | undefined {
  const size = readStats(file)?.size;
  if (size === undefined) return undefined;
  if (size > largestTrace) return { hasLeftCheckout: true, hasAskedForStaged: false };
  const trace = readIfPresent(file)?.toString() ?? "";
  const calls = trace.match(/"argv":\[.*/g) ?? [];
  const own = `"worktree":${JSON.stringify(checkout.replaceAll("\\", "/"))}`;
  const worktrees = trace.match(/"worktree":"(\\.|[^"\\])*"/g) ?? [];
  return {
    hasLeftCheckout:
      worktrees.some((worktree) => worktree !== own) ||
      calls.some((call) => leavesRepository.test(call)),
    hasAskedForStaged: calls.some((call) => /"diff(-index)?",.*"--(cached|staged)"/.test(call)),
  };
}
