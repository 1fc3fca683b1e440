// Eight hooks that stagegate leaves to pre-commit or prek, beside that runner alone.
// docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, symlinkSync } from "node:fs";
import { loadavg } from "node:os";
import { delimiter, join } from "node:path";
import { hook, medians, printRow, show, time } from "./measure.js";
import { installPeers } from "./peers.js";
import { createProject } from "./project.js";
import { createRepository, env, top } from "./repository.js";

const rounds = Number(process.env.ROUNDS ?? 31);
const runners = { prek: installPeers(join(top, "peers")).prek, "pre-commit": findPreCommit() };

const delegating = createProject(5000, 8192, { ".pre-commit-config.yaml": eightHooks() });
const noOperation = createProject(5000, 8192, {
  ".stagegate.yaml": 'tasks:\n  nothing: { run: "true {files}", files: "*.js" }\n',
});

printRow("Runner", "stagegate", "The runner alone", "One no-op task", "Ratio");
printRow("---", "---", "---", "---", "---");
for (const [program, runner] of Object.entries(runners)) {
  if (!runner) {
    printRow(`${program} is not on PATH`, "", "", "", "");
    continue;
  }
  const variables = { PATH: pathWithOnly(program, runner.command[0]) };
  const timing = (project, command) => () => {
    project.stageTen();
    return time({ ...project, variables }, command);
  };
  const [ours, alone, task] = medians(
    [timing(delegating, hook), timing(delegating, runner.command), timing(noOperation, hook)],
    rounds,
  );
  printRow(runner.name, show(ours), show(alone), show(task), (ours / (alone + task)).toFixed(2));
}
console.log(`\nLoad average over the last minute: ${loadavg()[0].toFixed(1)}`);

/** Only a runner can run the hooks of another repository. They do nothing, so overhead is all there is. */
function eightHooks() {
  const ids = Array.from({ length: 8 }, (_, index) => `hook-${index}`);
  const manifest = ids.map((id) => ({ id, name: id, entry: "true", language: "system" }));
  const source = createRepository();
  source.commit({ ".pre-commit-hooks.yaml": JSON.stringify(manifest) });
  const rev = source.git("rev-parse", "HEAD").toString().trim();
  return JSON.stringify({ repos: [{ repo: source.root, rev, hooks: ids.map((id) => ({ id })) }] });
}

function findPreCommit() {
  const program = findOnPath("pre-commit");
  if (!program) return undefined;
  const name = execFileSync(program, ["--version"]).toString().trim();
  return { name, command: [program, "run"] };
}

/** stagegate would take pre-commit wherever both are installed. */
function pathWithOnly(runner, program) {
  const folder = mkdtempSync(join(top, "path-"));
  symlinkSync(program, join(folder, runner));
  for (const tool of ["node", "git", "sh", "true", "cat", "dirname", "basename", "sed", "uname"])
    symlinkSync(findOnPath(tool), join(folder, tool));
  return folder;
}

function findOnPath(name) {
  return env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}
