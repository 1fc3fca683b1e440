// Each workload at a large size and at ten times that. docs/performance.md has the method.
import { hook, printRow, show, timeAndMemory } from "./measure.js";
import { cli, createRepository, pathOf, sourceText } from "./repository.js";

const unlimited = "extends: recommended\nchecks: { large-files: off }\n";
const stagegate = (...args) => [process.execPath, cli, ...args];

function staging(filesOf) {
  return (repository, size) => {
    repository.write(filesOf(size));
    repository.git("add", ".");
  };
}

function stageSources(repository, count) {
  repository.writeSources(count, 8192);
  repository.git("add", ".");
}

const oneLine = staging((megabytes) => ({
  "a.js": `${sourceText(1 << 20)
    .replaceAll("\n", " ")
    .repeat(megabytes)}\n`,
}));
const findings = staging((count) => ({ "a.txt": "line \n".repeat(count) }));

function ignoreRules(repository, count) {
  repository.write({
    ".gitignore": Array.from({ length: count }, (_, index) =>
      index % 2 ? `*.x${index}\n` : `/out/${index}/\n`,
    ).join(""),
  });
  stageSources(repository, 1000);
}

function commits(repository, count) {
  const data = (text) => `data ${text.length}\n${text}\n`;
  const stream = Array.from({ length: count }, (_, index) => [
    `commit refs/heads/work\ncommitter Bench <bench@example.invalid> ${1e9 + index} +0000\n${data("Change")}`,
    index === 0 ? "from refs/heads/main\n" : "",
    ...[1, 2, 3].map(
      (step) =>
        `M 644 inline ${pathOf((index * 37 + step * 101) % 5000)}\n${data(sourceText(4096))}`,
    ),
  ]);
  repository.feedGit(stream.flat().join(""), "fast-import", "--quiet");
}

const workloads = [
  ["staged files of 8 KB", 50_000, stageSources, hook, 0],
  ["MB in a single line", 50, oneLine, hook, 1],
  ["MB in a single line, fixed", 50, oneLine, stagegate("fix"), 0],
  ["findings", 1_000_000, findings, hook, 1],
  ["findings, as JSON", 1_000_000, findings, stagegate("check", "--format", "json"), 1],
  ["findings, fixed", 1_000_000, findings, stagegate("fix"), 0],
  ["ignore rules, on 1,000 files", 10_000, ignoreRules, hook, 0],
  ["commits of 3 files", 10_000, commits, stagegate("check", "--from", "main", "--to", "work"), 0],
];

printRow("Workload", "A tenth of it", "All of it", "Time grows by", "Peak memory");
printRow("---", "---", "---", "---", "---");
for (const [name, size, prepare, command, status] of workloads.filter(([name]) =>
  name.includes(process.argv[2] ?? ""),
)) {
  const [tenth, all] = [size / 10, size].map((amount) => {
    const repository = createRepository();
    repository.commit({ ".stagegate.yaml": unlimited });
    repository.stagegate("install");
    prepare(repository, amount);
    return timeAndMemory(repository, command, status);
  });
  const growth = (all.milliseconds / tenth.milliseconds).toFixed(1);
  printRow(
    `${size.toLocaleString("en")} ${name}`,
    show(tenth.milliseconds),
    show(all.milliseconds),
    growth,
    `${all.megabytes ?? "?"} MB`,
  );
}
