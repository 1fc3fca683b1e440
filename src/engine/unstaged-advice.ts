// Detects problems that the user has fixed or deleted on disk but not staged, and says so in their
// findings. The working tree affects only this advice, never whether the run passes.
import { lstatSync, readFileSync, type Stats } from "node:fs";
import type { Finding, Suggestion } from "../findings/finding.js";
import { isRegularFile, type Tree } from "../snapshot/types.js";
import { errorCode } from "../system/errors.js";
import { diskPath } from "../system/files.js";
import { lineAt } from "../text/lines.js";
import type { FlaggedFile } from "./checks/collector.js";
import { toContentFile } from "./checks/content-file.js";
import type { ScanJob } from "./checks/jobs.js";
import { linesWithFindings } from "./excerpts.js";

/** The working tree's root folder, and the index entries to compare its files with. */
export interface WorkingTree {
  root: string;
  tree: Tree;
}

// Above these limits, the comparison would need more memory than the checks themselves.
const maxComparedBytes = 8 * 1024 * 1024;
const maxComparedFindings = 10_000;

const stageSuggestions: Suggestion[] = [{ action: "stage" }];

/**
 * Marks the findings whose problem is gone from the working file. `staged` is the staged content,
 * if it was read.
 */
export function addUnstagedAdvice(
  { root, tree }: WorkingTree,
  file: FlaggedFile,
  staged?: Buffer,
): void {
  const { change, job, findings } = file;
  const entry = tree.get(change.path);
  if (!isRegularFile(change) || entry?.skipWorktree || entry?.assumeUnchanged) return;
  const path = diskPath(root, change.path);
  let stats: Stats;
  let working: Buffer | undefined;
  try {
    stats = lstatSync(path);
    if (!stats.isFile()) return;
    if (
      staged &&
      Math.max(staged.length, stats.size) <= maxComparedBytes &&
      findings.length <= maxComparedFindings
    )
      working = readFileSync(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") markDeleted(findings);
    return;
  }
  for (const [finding, limit] of file.sizeLimits) if (stats.size <= limit) markFixedOnDisk(finding);
  if (job && staged && working)
    findFixedOnDisk(job, staged, working, findings).forEach(markFixedOnDisk);
}

/**
 * Scans the working file, and returns the findings that it does not have. Lines move as a file is
 * edited, so a problem is identified by its check and the text of its line.
 */
function findFixedOnDisk(
  job: ScanJob,
  staged: Buffer,
  onDisk: Buffer,
  findings: Finding[],
): Finding[] {
  const { attributes } = job.settings;
  if (attributes.filter ?? attributes["working-tree-encoding"]) return [];
  // Git removes these CRs when it stages the file, so they are removed for the comparison too.
  const isConverted = !staged.includes("\r") && onDisk.includes("\r\n");
  const working = isConverted
    ? Buffer.from(onDisk.toString("latin1").replaceAll("\r\n", "\n"), "latin1")
    : onDisk;
  if (working.equals(staged)) return [];

  const file = toContentFile(job.change, working, job.settings);
  const remaining = new Set<string>();
  const failingChecks = new Set<string>();
  for (const { check, scan } of job.scanners) {
    let line = { start: 0, end: 0, next: 0 };
    for (const { offset } of scan(file)) {
      failingChecks.add(check.id);
      if (offset === undefined || (offset >= line.start && offset < line.next)) continue;
      line = lineAt(file.text, offset);
      remaining.add(`${check.id} ${file.text.slice(line.start, line.end)}`);
    }
  }
  const stagedText = staged.toString("latin1");
  const lines = linesWithFindings(stagedText, findings);
  const stagedLines = new Set(stagedText.split(/\r?\n/));
  // A problem on a line that the staged file lacks may be a staged problem whose line was edited
  // but not fixed. So no finding of that check counts as fixed.
  const uncertainChecks = new Set(
    [...remaining]
      .filter((key) => !stagedLines.has(key.slice(key.indexOf(" ") + 1)))
      .map((key) => key.slice(0, key.indexOf(" "))),
  );
  return findings.filter(({ check, line: number, column }) => {
    const scanner = job.scanners.find((candidate) => candidate.check.id === check);
    if (!scanner || (column === undefined && scanner.check.inspect)) return false;
    if (!failingChecks.has(check)) return true;
    const line = lines.get(number ?? 0);
    if (!line || uncertainChecks.has(check) || scanner.rule.options.lines !== "changed")
      return false;
    return !remaining.has(`${check} ${stagedText.slice(line.start, line.end)}`);
  });
}

function markFixedOnDisk(finding: Finding): void {
  finding.advice = "fixed in your working file, but not staged";
  finding.hint =
    "You fixed this in your working file, but git commits the staged version. Stage the fixed file with git add.";
  finding.suggestions = stageSuggestions;
}

function markDeleted(findings: Finding[]): void {
  for (const finding of findings) {
    finding.advice = "deleted on disk but still staged";
    finding.hint =
      "This is deleted on disk but still staged, and git commits what is staged. Stage the deletion with git rm --cached.";
    // A finding about a whole folder names that folder in its suggestions.
    const folder = finding.suggestions.find(({ target }) => target?.endsWith("/"))?.target;
    finding.suggestions = [{ action: "untrack", target: folder }];
  }
}
