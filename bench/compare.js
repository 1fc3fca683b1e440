// stagegate's installed hook beside its peers. docs/performance.md has the method.
import { appendFileSync, rmSync, truncateSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { hook, inTurns, printRow, show, timeAndMemory } from "./measure.js";
import { installPeers } from "./peers.js";
import { createProject } from "./project.js";
import { compareRealTools } from "./real-tools.js";
import { createRepository, env, sourceText, top } from "./repository.js";

const rounds = Number(process.env.ROUNDS ?? 31);
const { prek, lefthook, lintStaged } = installPeers(join(top, "peers"));

const sixChecks = `checks:
  large-files: error
  trailing-whitespace: error
  final-newline: error
  conflict-markers: error
  secrets: { tokens: false }
  portable-paths: { windows: false }
`;
const configs = {
  ".stagegate.yaml": sixChecks,
  ".pre-commit-config.yaml": `repos:
  - repo: builtin
    hooks:
      - id: check-added-large-files
      - id: trailing-whitespace
      - id: end-of-file-fixer
      - { id: check-merge-conflict, args: [--assume-in-merge] }
      - id: detect-private-key
      - id: check-case-conflict
`,
  ".lintstagedrc.json": '{ "*.js": "true" }\n',
  "lefthook.yml":
    'pre-commit:\n  commands:\n    nothing: { glob: "*.js", run: "true {staged_files}" }\n',
  ".gitignore": "node_modules/\n*.log\n",
  ".gitattributes": "* text=auto\n",
};

function compare(workload, repository, prepare, peers, times = rounds) {
  const [ours, ...theirs] = inTurns(
    repository,
    [hook, ...peers.map((peer) => peer.command)],
    times,
    prepare,
  );
  for (const [index, peer] of peers.entries()) {
    const ratio = ours / theirs[index];
    printRow(workload, show(ours), `${peer.name}, ${show(theirs[index])}`, ratio.toFixed(2));
  }
}

function alone(workload, repository, prepare, command = hook, times = rounds) {
  printRow(workload, show(inTurns(repository, [command], times, prepare)[0]), "", "");
}

const usual = createProject(5000, 8192, configs);
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores; Node.js ${process.versions.node}; ${usual.git("version")}`,
);
printRow("Workload", "stagegate", "Peer", "Ratio");
printRow("---", "---", "---", "---");
compareRealTools([lintStaged, lefthook], Math.min(rounds, 15));
alone("Node.js doing nothing", usual, () => {}, [process.execPath, "-e", ""]);
compare("5,000 files of 8 KB, 10 staged", usual, usual.stageTen, [prek]);

function stageAndEdit() {
  usual.stageTen();
  for (const path of usual.paths.slice(0, 2))
    appendFileSync(join(usual.root, path), sourceText(100));
}
compare("the same, two with unstaged edits", usual, stageAndEdit, [prek]);

function stageWithout(path) {
  usual.stageTen();
  rmSync(path, { recursive: true, force: true });
}
alone("10 staged, with no policy or code cache", usual, () =>
  stageWithout(join(usual.root, ".git", "stagegate")),
);
usual.commit({ ".stagegate.yaml": "extends: recommended\n" });
alone("10 staged, the recommended preset", usual, usual.stageTen);

usual.commit({ ".stagegate.yaml": 'tasks:\n  nothing: { run: "true {files}", files: "*.js" }\n' });
compare("one no-op task on 10 of 5,000 files", usual, usual.stageTen, [lintStaged, lefthook]);
alone(
  "the same, with a first checkout",
  usual,
  () => stageWithout(join(env.HOME, ".cache", "stagegate")),
  hook,
  5,
);

const large = createProject(100_000, 200, configs);
compare("100,000 files, 10 staged", large, large.stageTen, [prek]);

const fresh = createRepository();
fresh.commit(configs);
fresh.stagegate("install");
function stageAll() {
  fresh.writeSources(5000, 8192);
  fresh.git("add", ".");
}
compare("all 5,000 files newly staged", fresh, stageAll, [prek], 7);

usual.commit({ ".stagegate.yaml": sixChecks });
usual.write({ "huge.bin": "" });
truncateSync(join(usual.root, "huge.bin"), 1024 ** 3);
usual.git("add", "huge.bin");
const { milliseconds, megabytes } = timeAndMemory(usual, hook, 1);
printRow("one staged 1 GiB blob, refused", `${show(milliseconds)}, ${megabytes ?? "?"} MB`, "", "");
