// The child process of `stagegate watch`, which checks the index once. It is a separate process
// because ending a process is the one sure way to cancel a run.
import { checkStaged } from "../../engine/staged.js";
import type { Finding } from "../../findings/finding.js";
import { IndexChanged, readIndex } from "../../git/index-file.js";
import { nextParents } from "../../git/repository.js";
import { withWorkingSession, type WorkingSession } from "../../git/session.js";
import { missingHooks } from "../../install/missing.js";
import { currentPolicy } from "../../policy/load.js";
import { describeError, exitCodes } from "../../report/errors.js";
import { endChildren } from "../../system/process-tree.js";
import {
  digestOfTasks,
  cancelledCode,
  sendingProgress,
  type Ending,
  type Message,
  type Step,
} from "./messages.js";

const [consent, colour] = process.argv.slice(2);

// The watcher disconnects when this run is stale, and also when the watcher dies.
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"])
  process.on(event, () => abandon(exitCodes.interrupted));
if (!process.connected) abandon(exitCodes.interrupted);

const ending = await withWorkingSession(".", rehearse).catch((error: unknown): Ending => {
  const [message, hint] = describeError(error);
  return { kind: "failed", message, hint, isStale: error instanceof IndexChanged };
});
send({ ending }, () => abandon(exitCodes.passed));

async function rehearse(session: WorkingSession): Promise<Ending> {
  const index = await readIndex(session.repository, nextParents(session.repository));
  const { policy } = await currentPolicy(session, undefined, index.tree);
  if (digestOfTasks(policy) !== consent) return { kind: "other tasks" };
  if (index.differences.length === 0) return { kind: "nothing staged" };
  const tell = (step: Step): void => send({ step });
  tell({ kind: "checking", files: index.differences.length });
  const outcome = await checkStaged(session, {
    index,
    fixing: "background",
    skipVariable: process.env.SKIP,
    missingHooks,
    progress: sendingProgress(tell, colour === "colour"),
    cancel: () => abandon(cancelledCode),
  });
  return { kind: "checked", outcome: { ...outcome, findings: outcome.findings.map(flattened) } };
}

function send(message: Message, then: () => void = () => undefined): void {
  process.send?.(message, undefined, undefined, then);
}

/** Git must have stopped writing to the checkout before the exit handlers release it. */
function abandon(code: number): never {
  endChildren();
  process.exit(code);
}

/** Copies the fields that a finding inherits from its prototype, since JSON would drop them. */
function flattened(finding: Finding): Finding {
  return { ...(Object.getPrototypeOf(finding) as Finding), ...finding };
}
