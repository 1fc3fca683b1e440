// Works out why a task's command failed, from its diagnostics and the rest of its output. Any line
// may be the cause, so none is dropped unless it is known to be harmless.
import { unique } from "../../system/collections.js";
import type { FileReader } from "../../text/package-json.js";
import { outputRules } from "../../tools/registry.js";
import type { OutputRules } from "../../tools/types.js";
import type { Diagnostic, Locate, ParsedOutput } from "./types.js";

export interface FailedRun {
  diagnostics: Diagnostic[];
  /** The lines that the parser could not read. */
  rest: string[];
  /** The output rules of the tools that are known to have run. */
  rules: OutputRules[];
  /** The command line, its scripts and its tools' configs. */
  settings: string;
  /** Old errors may be let through, so a warning that is taken for harmless could pass unseen. */
  mayExcuseErrors: boolean;
}

const stopped =
  /^Traceback \(|^panic: |panicked at|: (command )?not found$|^(Segmentation fault|Killed|Aborted)\b|too many errors|errors prevented further checking/;

// The next four only choose which lines are listed as findings. A line that they pass over is still
// compared with the base.
const errorLine =
  /^(\S+: )?(fatal|[\w.]*(error|exception))\b[ :[]|^[^\s:]+\.[a-z]\w*(:\d+(:\d+)?|\(\d+,\d+\)): /i;
const summary = /Command failed|\d+ (previous )?(error|problem|warning|issue|violation)s?\b/;
const fileAndMessage = /^(\S.{0,500}?): (.*[^\s:])\s*$/;
const successMessage = /^(ok|pass(ed)?|no \w+ found)\W*$/i;

const excerptMargin = 3;

export function findFailureCauses(
  run: FailedRun,
  locate: Locate,
  files: FileReader,
): Pick<ParsedOutput, "diagnostics" | "unparsed"> {
  const { diagnostics, rules } = run;
  const lines = run.rest
    .map((line) => line.slice(0, 1000))
    .filter((line) => /[\p{L}\d]/u.test(line));
  const excerpts = readExcerpts(lines.length > 0 ? diagnostics : [], files);
  const listed: Diagnostic[] = [];
  const unparsed: string[] = [];
  for (const line of lines) {
    if (isExcerpt(line, excerpts)) continue;
    if (stopped.test(line)) listed.push({ message: line, fatalFor: "run" });
    else if (!rules.some(({ noise }) => noise?.test(line))) {
      const diagnostic = toDiagnostic(line, locate);
      if (diagnostic) listed.push(diagnostic);
      else unparsed.push(line);
    }
  }
  const all = withLevels(run, [...diagnostics, ...listed]);
  return {
    diagnostics: all.map((diagnostic) => ({ ...diagnostic, fatalFor: fatalScope(diagnostic) })),
    unparsed,
  };
}

function toDiagnostic(line: string, locate: Locate): Diagnostic | undefined {
  if (summary.test(line)) return undefined;
  const [, name, message = ""] = fileAndMessage.exec(line) ?? [];
  const path = name && locate(name);
  if (!path) return errorLine.test(line) ? { message: line } : undefined;
  return successMessage.test(message)
    ? undefined
    : { path, message, isWarning: message.startsWith("note: ") };
}

/** Leaves a warning a warning only if it cannot have caused the failure. */
function withLevels(
  { rules, settings, mayExcuseErrors }: FailedRun,
  diagnostics: Diagnostic[],
): Diagnostic[] {
  const labelled = diagnostics.map((diagnostic) => ({
    ...diagnostic,
    isWarning:
      diagnostic.isWarning ||
      rules.some(({ warnings }) => warnings?.label?.test(diagnostic.message)),
  }));
  const isStrict =
    outputRules.some(({ warnings }) => warnings?.strictSettings?.test(settings)) ||
    labelled.every(({ isWarning }) => isWarning) ||
    (mayExcuseErrors && !rules.some(({ warnings }) => warnings));
  return isStrict ? labelled.map((diagnostic) => ({ ...diagnostic, isWarning: false })) : labelled;
}

/** Whether the tool stops checking after this diagnostic: for the file, or for the whole run. */
function fatalScope({ message, fatalFor }: Diagnostic): Diagnostic["fatalFor"] {
  if (/^too many errors/.test(message)) return "run";
  if (outputRules.some(({ fatalForRun }) => fatalForRun?.test(message))) return "run";
  const endsFile = outputRules.some(({ fatalForFile }) => fatalForFile?.test(message));
  return fatalFor ?? (endsFile ? "file" : undefined);
}

/** The source lines around the diagnostics, which a tool may print below each. */
function readExcerpts(diagnostics: Diagnostic[], files: FileReader): Set<string> {
  const paths = unique(diagnostics.flatMap(({ path }) => path ?? []));
  const sources = new Map(paths.map((path) => [path, files.read(path)?.split("\n") ?? []]));
  return new Set(
    diagnostics
      .flatMap(({ path = "", line = 1 }) =>
        (sources.get(path) ?? []).slice(
          Math.max(0, line - 1 - excerptMargin),
          line + excerptMargin,
        ),
      )
      .map((line) => line.slice(0, 1000).trim()),
  );
}

function isExcerpt(line: string, excerpts: Set<string>): boolean {
  const withoutGutter = line.replace(/^[\s>]*\d+ *[|│ ]/, "");
  return excerpts.has(line.trim()) || excerpts.has(withoutGutter.trim());
}
