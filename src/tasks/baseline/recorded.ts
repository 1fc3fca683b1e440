// Records the findings that a task has let through as old, each with the exact version of its file.
// After a change of dependencies, this record is the only proof of what the base really had.
import type { Difference } from "../../git/raw-diff.js";
import type { Tree } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import { unique } from "../../system/collections.js";
import { sha256OfParts } from "../../system/hash.js";
import { createResultsFolder, readEntry, writeEntry } from "../cache/store.js";
import type { RunContext } from "../context.js";
import type { Diagnostic, ParsedOutput } from "../parsers/types.js";
import { versionSeen } from "./file-versions.js";
import { normalizeLine } from "./other-lines.js";

/** A run's output, and the files that it refers to. */
export interface OutputWithFiles extends Pick<ParsedOutput, "diagnostics" | "unparsed"> {
  tree: Tree;
  changes: Difference[];
}

const maxRecorded = 100_000;

const recordKey = ({ name }: Task): string => sha256OfParts(["old findings", name]);
const shortHash = (...parts: string[]): string => sha256OfParts(parts).slice(0, 16);

export function identifyDiagnostic(
  { tree, changes }: OutputWithFiles,
  { path, line, message }: Diagnostic,
): string {
  if (path === undefined) return identifyLine(message);
  return shortHash(path, versionSeen(tree, changes, path)?.oid ?? "", String(line), message);
}

export function identifyLine(line: string): string {
  return shortHash(normalizeLine(line));
}

export function identifyAll(output: OutputWithFiles): string[] {
  return [
    ...output.diagnostics.map((diagnostic) => identifyDiagnostic(output, diagnostic)),
    ...output.unparsed.map(identifyLine),
  ];
}

export function readRecordedFindings(context: RunContext, task: Task): string[] {
  return readEntry<string[]>(createResultsFolder(context), recordKey(task)) ?? [];
}

export function recordFindings(context: RunContext, task: Task, outputs: OutputWithFiles[]): void {
  const known = readRecordedFindings(context, task);
  const all = unique([...outputs.flatMap(identifyAll), ...known]);
  if (all.length > known.length)
    writeEntry(createResultsFolder(context), recordKey(task), all.slice(0, maxRecorded));
}
