// The wait for ESLint and tsc: after `watch`, at a second try, and with nothing cached.
import { execFileSync, spawn } from "node:child_process";
import { openSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { hook, medians, printRow, show, time } from "./measure.js";
import { cli, createRepository, env, top } from "./repository.js";

const configs = {
  ".stagegate.yaml": `tasks:
  eslint: { run: "eslint {files}", files: "*.ts", cache: true }
  types: { run: tsc --noEmit, files: "*.ts", cache: true }
  message: { run: '! grep -q wip "$1"', hook: commit-msg }
`,
  // Under two globs, lint-staged runs the tools side by side, as the others do.
  "lint-staged.config.mjs":
    'export default { "*.ts": "eslint", "**/*.ts": () => "tsc --noEmit" };\n',
  "lefthook.yml": `pre-commit:
  parallel: true
  commands:
    eslint: { glob: "*.ts", run: "eslint {staged_files}" }
    types: { glob: "*.ts", run: tsc --noEmit }
`,
  "eslint.config.mjs": `import typescript from "typescript-eslint";
export default typescript.configs.recommended;
`,
  "tsconfig.json": '{ "compilerOptions": { "strict": true, "types": [] }, "include": ["src"] }\n',
  ".gitignore": "node_modules/\n",
};

/** A module of about 100 lines that imports the one before it. */
function moduleText(index, version) {
  const functions = Array.from(
    { length: 12 },
    (_, number) => `
export function total${number}(items: Item[], limit = ${version}): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { name, price } of items.filter((item) => item.price > limit)) {
    totals.set(name, (totals.get(name) ?? ${index > 0 ? "earlier([]).size" : 0}) + price);
  }
  return totals;
}
`,
  );
  const imports = index > 0 ? `import { total0 as earlier } from "./module${index - 1}";\n` : "";
  return `${imports}export interface Item { name: string; price: number }\n${functions.join("")}`;
}

function createTypedProject() {
  const repository = createRepository();
  const { devDependencies } = JSON.parse(
    readFileSync(join(cli, "..", "..", "package.json"), "utf8"),
  );
  const packages = ["eslint", "typescript", "typescript-eslint"].map(
    (name) => `${name}@${devDependencies[name]}`,
  );
  repository.write({ "package.json": "{}" });
  execFileSync("npm", ["install", "--no-audit", "--no-fund", "--loglevel=error", ...packages], {
    cwd: repository.root,
    stdio: ["ignore", "ignore", "inherit"],
  });
  let version = 0;
  function stageAll() {
    version++;
    for (let index = 0; index < 200; index++)
      repository.write({ [`src/module${index}.ts`]: moduleText(index, version) });
    repository.git("add", "src");
  }
  stageAll();
  repository.commit(configs);
  repository.stagegate("install");
  const variables = { PATH: join(repository.root, "node_modules", ".bin") + delimiter + env.PATH };
  return { ...repository, variables, stageAll };
}

function afterWatch(project) {
  const log = join(top, "watch.log");
  const watcher = spawn(process.execPath, [cli, "watch"], {
    cwd: project.root,
    env,
    stdio: ["ignore", openSync(log, "w"), "ignore"],
  });
  try {
    for (const start = Date.now(); !readFileSync(log, "utf8").includes("stagegate: passed");) {
      if (Date.now() - start > 300_000)
        throw new Error(`watch came to no pass:\n${readFileSync(log)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    }
    return time(project, hook);
  } finally {
    watcher.kill();
  }
}

function afterRefusal(project) {
  time(project, ["git", "commit", "-m", "wip"], 1);
  return time(project, hook);
}

export function compareRealTools(peers, rounds) {
  const project = createTypedProject();
  const ours = {
    "ESLint and tsc on 200 files, after `watch`": afterWatch,
    "the same, again after a refused message": afterRefusal,
    "the same, with nothing cached": () => time(project, hook),
  };
  const runs = [
    ...Object.values(ours),
    ...peers.map(
      ({ command }) =>
        () =>
          time(project, command),
    ),
  ];
  const times = medians(
    runs.map((run) => () => {
      project.stageAll();
      return run(project);
    }),
    rounds,
  );
  const theirs = times.slice(-peers.length);
  for (const [row, workload] of Object.keys(ours).entries())
    for (const [index, { name }] of peers.entries())
      printRow(
        workload,
        show(times[row]),
        `${name}, ${show(theirs[index])}`,
        (times[row] / theirs[index]).toFixed(2),
      );
}
