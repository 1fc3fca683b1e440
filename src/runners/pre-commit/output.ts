// Splits what pre-commit or prek prints under --verbose into one report per hook, as it arrives:
//
//   black....................................................................Failed
//   - hook id: black
//   - duration: 0.21s
//   - files were modified by this hook
//
//   reformatted a.py
//
//   mypy.................................................(no files to check)Skipped
//   - hook id: mypy        (prek leaves this line out for a hook that it skips)
import { stripVTControlCharacters } from "node:util";
import { createOutputBuffer, type OutputBuffer } from "../../text/output-buffer.js";

export interface HookReport {
  output: OutputBuffer;
  hasFailed: boolean;
  hasChangedFiles: boolean;
  /** Whether SKIP named the hook, by its id or by an alias. */
  wasSkipped: boolean;
  milliseconds: number;
}

export interface RunnerReport {
  hooks: Map<string, HookReport>;
  /** The output before the first hook. */
  preamble: OutputBuffer;
  /** Whether the runner continued after the last hook whose id it printed. */
  hasContinued: boolean;
}

const statusLine = /\.(\([^()]*\))?(Passed|Failed|Skipped)$/;
const maxLineLength = 16 * 1024;

/** An output buffer that keeps the whole output, and also the part of each hook in `ids`. */
export function createReportReader(ids: string[]): OutputBuffer & { finish(): RunnerReport } {
  const whole = createOutputBuffer();
  const report: RunnerReport = {
    hooks: new Map(),
    preamble: createOutputBuffer(),
    hasContinued: false,
  };
  let current: HookReport | undefined;
  let unfinished: Buffer = Buffer.of();
  // A status line is held back, because only the next line tells which hook it belongs to.
  let status: { line: Buffer; reason?: string; word?: string } | undefined;
  const keep = (line: Buffer): void => (current?.output ?? report.preamble).add(line);

  function startHook(id: string): void {
    const { reason, word } = status ?? {};
    // An id can recur: many files take several runs, and several hooks may share an id.
    current = report.hooks.get(id) ?? emptyHookReport();
    current.hasFailed ||= word === "Failed";
    current.wasSkipped ||= word === "Skipped" && !reason;
    report.hooks.set(id, current);
    report.hasContinued = false;
  }

  function readLine(line: Buffer): void {
    const text = stripVTControlCharacters(line.toString()).trim();
    if (status) {
      const id = /^- hook id: (.*)/.exec(text)?.[1];
      if (id !== undefined && ids.includes(id)) startHook(id);
      if (status.word === "Skipped" && (id === undefined || !ids.includes(id))) {
        report.hasContinued ||= id === undefined;
        status = undefined;
        if (id !== undefined) return;
      } else keep(status.line);
    }
    const [, reason, word] = statusLine.exec(text) ?? [];
    status = word ? { line, reason, word } : undefined;
    const seconds = /^- duration: ([\d.]+)s$/.exec(text)?.[1];
    if (current && text === "- files were modified by this hook") current.hasChangedFiles = true;
    if (current && seconds) current.milliseconds += Math.round(Number(seconds) * 1000);
    else if (!status) keep(line);
  }

  return {
    ...whole,
    add(chunk) {
      whole.add(chunk);
      unfinished = Buffer.concat([unfinished, chunk]);
      for (let end; (end = unfinished.indexOf(10) + 1) > 0; unfinished = unfinished.subarray(end))
        readLine(unfinished.subarray(0, end));
      if (unfinished.length < maxLineLength) return;
      keep(unfinished);
      unfinished = Buffer.of();
    },
    finish() {
      readLine(unfinished);
      readLine(Buffer.of());
      return report;
    },
  };
}

function emptyHookReport(): HookReport {
  return {
    output: createOutputBuffer(),
    hasFailed: false,
    hasChangedFiles: false,
    wasSkipped: false,
    milliseconds: 0,
  };
}
