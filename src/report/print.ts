// Prints the text report of an outcome, and derives the exit code from it.
import { hasErrors } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Repository } from "../git/repository.js";
import { canPushToLfs } from "../install/installed-hooks.js";
import { isOnPath, programName } from "../system/program-name.js";
import { exitCodes } from "./errors.js";
import { isTerminal, painter, stderr, writeLines, type Stream } from "./terminal.js";
import { formatText, type TextOptions, type TextReport } from "./text.js";

export interface PrintOptions extends Pick<TextOptions, "verbose" | "action" | "isPreview"> {
  /** A server has no `root`, and its paths mean nothing to the person who pushes. */
  repository: Pick<Repository, "root" | "commonFolder" | "indexFile">;
  fixOptions?: string[];
  range?: string[];
}

export function printText(stream: Stream, outcome: Outcome, options: PrintOptions): void {
  const { headline, fixed, body, result } = toTextReport(stream, outcome, options);
  writeLines(stream, headline.concat(fixed, body, result));
}

/** The report as it is to be printed on `stream`. */
export function toTextReport(stream: Stream, outcome: Outcome, options: PrintOptions): TextReport {
  const { repository, fixOptions = [], range, ...rest } = options;
  const { root } = repository;
  const commandContext: TextOptions["commandContext"] = () => ({
    program: root === undefined ? "stagegate" : programName(root),
    fixOptions,
    range,
    root,
    policyFile: outcome.policyFile,
    isTemporaryIndex: repository.indexFile.endsWith(".lock"),
    hasLfs: isOnPath("git-lfs"),
    canPushToLfs: canPushToLfs(repository),
  });
  // A report that goes somewhere else than the progress output, such as a file, must repeat the
  // failures that were printed there.
  const isBelowProgress = (): boolean =>
    stream === stderr || (isTerminal(stream) && isTerminal(stderr));
  return formatText(outcome, { ...rest, isBelowProgress, paint: painter(stream), commandContext });
}

export function toExitCode({ findings }: Outcome): number {
  return hasErrors(findings) ? exitCodes.blocked : exitCodes.passed;
}
