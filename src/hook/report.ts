// Runs a hook's checks and prints their report. A GUI client may show only the first line of all that
// the hooks print, so without a terminal, nothing may come before the line that says "blocked".
import { rmSync } from "node:fs";
import { join } from "node:path";
import { hasErrors } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import type { Session } from "../git/session.js";
import { setBlockedAction } from "../report/errors.js";
import { toExitCode, toTextReport } from "../report/print.js";
import { withTaskProgress } from "../report/progress.js";
import { isTerminal, stderr, writeLines } from "../report/terminal.js";
import type { TextReport } from "../report/text.js";
import { readCache, writeCache } from "../system/cache-file.js";

const noReport: TextReport = { headline: [], fixed: [], body: [], result: [] };

/**
 * If `isMessageNext`, the commit-msg hook may still block the commit, and the report of a pass is
 * left for that hook to print.
 */
export async function checkAndReport(
  { repository }: Session,
  action: "commit" | "push",
  runCheck: (progress: Progress) => Promise<Outcome>,
  isMessageNext = (): boolean => false,
): Promise<number> {
  setBlockedAction(action);
  const outcome = await withTaskProgress(runCheck, { isTerminalOnly: true });
  const isBlocked = hasErrors(outcome.findings);
  const own = isWorthPrinting(outcome)
    ? toTextReport(stderr, outcome, { repository, action })
    : noReport;
  const file = join(repository.gitFolder, "stagegate", "held-report");
  const key = repository.head ?? "";
  const held = (action === "commit" && readCache<TextReport>(file, key)) || noReport;
  if (held !== noReport) rmSync(file, { force: true });
  // If commit-msg did not run after all, the next commit still says which files were changed.
  const { body, result } = outcome.isMessage ? held : noReport;
  const report: TextReport = {
    headline: own.headline,
    fixed: [...held.fixed, ...own.fixed],
    body: body.concat(isBlocked ? [] : result, own.body),
    result: own.result,
  };
  const isToBeHeld = isMessageNext() && !isBlocked && !isTerminal(stderr);
  if (isToBeHeld) writeCache(file, key, report);
  if (!isToBeHeld || !readCache(file, key))
    writeLines(stderr, report.headline.concat(report.fixed, report.body, report.result));
  return toExitCode(outcome);
}

/** commit-msg need not repeat pre-commit's "passed", and a push of nothing new needs no report. */
function isWorthPrinting(outcome: Outcome): boolean {
  const { findings, notices, skipped, cached, tasks, isMessage, commits } = outcome;
  return (
    findings.length + notices.length + skipped.length + cached.length > 0 ||
    !(isMessage || (commits === 0 && tasks.length === 0))
  );
}
