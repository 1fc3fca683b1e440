// The child process of `stagegate watch`, which checks the index once. It is a separate process
// because ending a process is the one sure way to cancel a run.
import { checkStaged } from "../../engine/staged.js";
import type { Finding } from "../../findings/finding.js";
import { IndexChanged, readIndex } from "../../git/index-read.js";
import { readNextParents } from "../../git/repository.js";
import { withWorkingSession, type WorkingSession } from "../../git/session.js";
import { findMissingHookWarnings } from "../../install/installed-hooks.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { describeError, exitCodes } from "../../report/errors.js";
import { killChildProcesses } from "../../system/process-tree.js";
import {
  taskDigest,
  cancelledExitCode,
  createProgressSender,
  type BackgroundResult,
  type BackgroundMessage,
  type BackgroundEvent,
} from "./messages.js";

const [approvedDigest] = process.argv.slice(2);

// The watcher disconnects when this run is stale, and also when the watcher dies.
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"])
  process.on(event, () => endChildrenAndExit(exitCodes.interrupted));
if (!process.connected) endChildrenAndExit(exitCodes.interrupted);

const result = await withWorkingSession(".", checkIndex).catch(
  (error: unknown): BackgroundResult => {
    const [message, hint] = describeError(error);
    return { kind: "failed", message, hint, isStale: error instanceof IndexChanged };
  },
);
send({ ending: result }, () => endChildrenAndExit(exitCodes.passed));

async function checkIndex(session: WorkingSession): Promise<BackgroundResult> {
  const index = await readIndex(session.repository, readNextParents(session.repository));
  const { policy } = await loadCurrentPolicy(session, undefined, index.tree);
  if (taskDigest(policy) !== approvedDigest) return { kind: "other tasks" };
  if (index.differences.length === 0) return { kind: "nothing staged" };
  const sendEvent = (event: BackgroundEvent): void => send({ step: event });
  sendEvent({ kind: "checking", files: index.differences.length });
  const outcome = await checkStaged(session, {
    index,
    fixing: "background",
    skipVariable: process.env.SKIP,
    missingHooks: findMissingHookWarnings,
    progress: createProgressSender(sendEvent),
    cancel: () => endChildrenAndExit(cancelledExitCode),
  });
  return { kind: "checked", outcome: { ...outcome, findings: outcome.findings.map(flattened) } };
}

function send(message: BackgroundMessage, then: () => void = () => undefined): void {
  process.send?.(message, undefined, undefined, then);
}

/** Git must have stopped writing to the checkout before the exit handlers release it. */
function endChildrenAndExit(code: number): never {
  killChildProcesses();
  process.exit(code);
}

/** Copies the fields that a finding inherits from its prototype, since JSON would drop them. */
function flattened(finding: Finding): Finding {
  return { ...(Object.getPrototypeOf(finding) as Finding), ...finding };
}
