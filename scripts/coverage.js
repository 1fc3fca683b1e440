// Measures how much of src/ both suites run, child processes included. Arguments go to vitest.
// The tests run in an instrumented copy of the project, where every process writes its counters
// to one folder. Its path is written into the code, since tests clear the environment.
import { execFileSync, spawnSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
import libCoverage from "istanbul-lib-coverage";
import { createInstrumenter } from "istanbul-lib-instrument";

const project = resolve(import.meta.dirname, "..");
const scratch = mkdtempSync(join(tmpdir(), "stagegate-coverage-"));
const copy = join(scratch, "project");
const counters = join(scratch, "counters");

try {
  const files = copyProject();
  const coverage = instrument(files.filter((name) => /^src\/.*(?<!\.d)\.ts$/.test(name)));
  const vitest = join(project, "node_modules/vitest/vitest.mjs");
  const { status } = spawnSync(process.execPath, [vitest, "run", ...process.argv.slice(2)], {
    cwd: copy,
    stdio: "inherit",
  });
  addCounters(coverage);
  printSummary(libCoverage.createCoverageMap(coverage));
  process.exitCode = status ?? 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function copyProject() {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const files = execFileSync("git", listing, { cwd: project, encoding: "utf8" })
    .split("\0")
    .filter((name) => name && existsSync(join(project, name)));
  for (const name of files) cpSync(join(project, name), join(copy, name));
  execFileSync("git", ["init", "-q"], { cwd: copy });
  writeFileSync(join(copy, ".git/info/exclude"), "node_modules\n");
  for (const name of ["node_modules", "test/locked-tools/node_modules"])
    if (existsSync(join(project, name)))
      symlinkSync(join(project, name), join(copy, name), "junction");
  return files;
}

/** Adds counters to the copy's source. Returns the coverage of each file, with all counts at 0. */
function instrument(sources) {
  const instrumenter = createInstrumenter({ esModules: true, parserPlugins: ["typescript"] });
  const coverage = {};
  for (const name of sources) {
    const code = instrumenter.instrumentSync(readFileSync(join(copy, name), "utf8"), name);
    coverage[name] = instrumenter.lastFileCoverage();
    // The source positions are known here, and would only slow the start of each process.
    const countersOnly = code.replace(/statementMap:\{.*?\},s:\{/s, "s:{");
    const writer = posix.relative(posix.dirname(name), "src/write-counters.js");
    // A bare import would be kept in the package's type declarations.
    const start = `import { writeAtExit } from "./${writer}";\nwriteAtExit();`;
    writeFileSync(join(copy, name), `${countersOnly}\n${start}\n`);
  }
  mkdirSync(counters);
  writeFileSync(
    join(copy, "src/write-counters.ts"),
    `import { writeFileSync } from "node:fs";
    export function writeAtExit() {
      if (globalThis.writeCounters) return;
      const file = ${JSON.stringify(counters)} + "/" + process.pid + "-" + Math.random();
      globalThis.writeCounters = () => writeFileSync(file, JSON.stringify(globalThis.__coverage__));
      process.on("exit", globalThis.writeCounters);
    }`,
  );
  // vitest kills its workers, so they have no "exit" event.
  appendFileSync(
    join(copy, "test/support/isolate.ts"),
    "afterAll(() => globalThis.writeCounters?.());\n",
  );
  return coverage;
}

function addCounters(coverage) {
  for (const name of readdirSync(counters)) {
    const text = readFileSync(join(counters, name), "utf8");
    // A process that a test killed may have written only a part.
    if (!text.endsWith("}}")) continue;
    for (const [path, { s, f, b }] of Object.entries(JSON.parse(text))) {
      const total = coverage[path];
      for (const id in s) total.s[id] += s[id];
      for (const id in f) total.f[id] += f[id];
      for (const id in b) b[id].forEach((count, arm) => (total.b[id][arm] += count));
    }
  }
}

function printSummary(map) {
  const summary = map.getCoverageSummary();
  for (const kind of ["statements", "branches", "functions", "lines"]) {
    const { pct, covered, total } = summary[kind];
    console.log(`${kind.padEnd(11)}${pct.toFixed(2)}% (${covered} of ${total})`);
  }
  const missed = map.files().flatMap((name) => {
    const lines = map.fileCoverageFor(name).getUncoveredLines();
    return lines.length > 0 ? [`${name}: ${lines.join(" ")}\n`] : [];
  });
  mkdirSync(join(project, "coverage"), { recursive: true });
  writeFileSync(join(project, "coverage/missed-lines.txt"), missed.join(""));
  console.log("The lines that no test ran are in coverage/missed-lines.txt.");
}
