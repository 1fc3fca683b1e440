// Prints the text report of an outcome, and derives the exit code from it.
import { hasErrors } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { programName } from "../system/program-name.js";
import { exitCodes } from "./errors.js";
import { isTerminal, painter, stderr, writeLines, type Stream } from "./terminal.js";
import { formatText, type TextOptions } from "./text.js";

export interface PrintOptions extends Pick<TextOptions, "verbose" | "action" | "isPreview"> {
  /** The repository root. Absent on a server, whose paths mean nothing to the person who pushes. */
  root?: string;
  fixOptions?: string[];
  range?: string[];
}

export function printText(stream: Stream, outcome: Outcome, options: PrintOptions): void {
  const { root, fixOptions = [], range, ...rest } = options;
  const commandContext: TextOptions["commandContext"] = () => ({
    program: root === undefined ? "stagegate" : programName(root),
    fixOptions,
    range,
    root,
    policyFile: outcome.policyFile,
  });
  // A report that goes somewhere else than the progress output, such as a file, must repeat the
  // failures that were printed there.
  const isBelowProgress = (): boolean =>
    stream === stderr || (isTerminal(stream) && isTerminal(stderr));
  writeLines(
    stream,
    formatText(outcome, { ...rest, isBelowProgress, paint: painter(stream), commandContext }),
  );
}

export function toExitCode({ findings }: Outcome): number {
  return hasErrors(findings) ? exitCodes.blocked : exitCodes.passed;
}
