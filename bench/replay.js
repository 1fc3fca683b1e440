// Checks each repository's latest commits as if they were about to be made, and lists what blocks
// them. Their projects accepted these commits, so each block is a catch or a false alarm.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { check } from "../dist/index.js";

const commitsEach = 100;
const mostFilesShown = 8;

const { values, positionals: repositories } = parseArgs({
  options: { again: { type: "string" } },
  allowPositionals: true,
});
if (repositories.length === 0) {
  console.error("Usage: npm run bench:replay -- [--again EARLIER-OUTPUT] REPOSITORY…");
  process.exit(2);
}
const earlier = values.again === undefined ? undefined : readFileSync(values.again, "utf8");

// A project's own policy or pre-commit config would otherwise be used.
const folder = mkdtempSync(join(tmpdir(), "stagegate-replay-"));
process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
const config = join(folder, "policy.yaml");
writeFileSync(config, "extends: recommended\n");

const total = { passed: 0, blocked: 0, failed: 0 };
for (const repository of repositories) {
  console.log(`# ${repository}`);
  const counts = { passed: 0, blocked: 0, failed: 0 };
  for (const commit of latestCommits(repository)) {
    if (earlier !== undefined && !earlier.includes(commit.short)) continue;
    const result = await replay(repository, commit);
    counts[result]++;
    total[result]++;
  }
  console.log(`${summary(counts)}\n`);
}
console.log(`In all: ${summary(total)}`);

/** Newest first. One without a parent, as at the edge of a shallow clone, is no change to check. */
function latestCommits(repository) {
  const selection = ["--no-merges", "--min-parents=1", `--max-count=${commitsEach}`];
  const command = ["-C", repository, "rev-list", ...selection, "--format=%H %P %s", "HEAD", "--"];
  const output = execFileSync("git", command, { encoding: "utf8" });
  return Array.from(output.matchAll(/^(\w{40,}) (\w+) (.*)/gm), ([, id, parent, subject]) => ({
    id,
    short: id.slice(0, 12),
    parent,
    subject,
  }));
}

async function replay(cwd, { id, short, parent, subject }) {
  let report;
  try {
    report = await check({ cwd, from: parent, to: id, config });
  } catch (error) {
    console.log(`${short} could not be checked: ${error.message}`);
    return "failed";
  }
  const errors = report.findings.filter(({ level }) => level === "error");
  if (errors.length === 0) return "passed";
  console.log(`${short} ${subject}`);
  for (const name of new Set(errors.map((finding) => finding.check)))
    printFiles(errors.filter((finding) => finding.check === name));
  return "blocked";
}

/** One check's first finding in each file. */
function printFiles(findings) {
  const files = new Map();
  for (const finding of findings) if (!files.has(finding.path)) files.set(finding.path, finding);
  for (const { check: name, path, line, message } of [...files.values()].slice(0, mostFilesShown))
    console.log(`  ${name} ${path ?? ""}${line ? `:${line}` : ""}: ${message}`);
  if (files.size > mostFilesShown) console.log(`  and ${files.size - mostFilesShown} more files`);
}

function summary({ passed, blocked, failed }) {
  return `${blocked} of ${passed + blocked} commits blocked, ${failed} more could not be checked`;
}
