import { existsSync, statSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { findSupplies } from "../../checkout/dependencies/find.js";
import { suppliedPaths, type Supplies, type Supply } from "../../checkout/dependencies/types.js";
import {
  createLackFinder,
  isDependencyFolder,
  type Clues,
  type Lack,
} from "../../checkout/missing-paths.js";
import { findProgram, isExecutable } from "../../checkout/programs.js";
import type { WorkingRepository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { pasteLines, settingLine } from "../../policy/setting-line.js";
import type { LoadedPolicy, Task } from "../../policy/types.js";
import { prekPackage } from "../../runners/pre-commit/delegation.js";
import { parseCommands } from "../../shell/parse.js";
import { pathspec, quote } from "../../shell/quote.js";
import { isTrackedFile, modes } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { isInside } from "../../system/files.js";
import { gitVariables } from "../../system/git-variables.js";
import { runnerOf } from "../../tasks/plan/delegation.js";
import { standingHomes } from "../../tasks/plan/plan.js";
import { outputsOf } from "../../tasks/types.js";
import { baseName, isAtOrBelow } from "../../text/names.js";
import { listSome } from "../../text/units.js";
import { fail, ok, warn, type Diagnosis } from "./diagnosis.js";

const shellWords =
  /^([[({!.:]|\w+\(|(cd|case|command|echo|eval|exec|exit|export|false|for|if|printf|read|set|test|trap|true|until|while|umask|ulimit|unset|wait|shift|type|alias|getopts|readonly|source)$)|[$`]/;

/** What a task has to go on. */
interface Ground {
  root: string;
  tree: Tree;
  loaded: LoadedPolicy;
  supplies: Supplies;
  findLacks: (clues: Clues) => Lack[];
}

export async function diagnoseTasks(
  repository: WorkingRepository,
  tree: Tree,
  loaded: LoadedPolicy,
): Promise<Diagnosis[]> {
  const { policy } = loaded;
  if (policy.tasks.length === 0) return [];
  const [supplies, findLacks] = await Promise.all([
    findSupplies(repository, tree, policy),
    createLackFinder(repository, tree),
  ]);
  const ground = { root: repository.root, tree, loaded, supplies, findLacks };
  return [...policy.tasks.map((task) => diagnoseEach(ground, task)), ...diagnoseLinks(ground)];
}

/** A package may have its own tools, and need not have work for the task. One that can run it will do. */
function diagnoseEach(ground: Ground, task: Task): Diagnosis {
  const diagnoses = standingHomes(ground.loaded.policy, { ...task, always: true }, ground.tree).map(
    (cwd) => diagnoseTask(ground, { ...task, cwd }),
  );
  return (
    diagnoses.find(({ state }) => state !== "fail") ??
    diagnoses[0] ??
    fail(
      `${task.name} runs beside each ${task.each}, and no staged file has that name`,
      "Correct each in the policy, or stage that file.",
    )
  );
}

function diagnoseTask(ground: Ground, task: Task): Diagnosis {
  const { root, tree, supplies } = ground;
  const { name } = task;
  if (task.delegated) {
    const runner = runnerOf(root, task);
    return runner
      ? ok(`${name} is run by ${runner}`)
      : fail(
          `${name} needs pre-commit or prek: ${task.delegated}`,
          `npm install --global ${prekPackage}`,
        );
  }
  const isThere = (path: string): boolean =>
    task.in === "worktree"
      ? existsSync(join(root, path))
      : isTrackedFile(tree, path) ||
        tree.hasFolder(`${path}/`) ||
        suppliedPaths(supplies).some(
          (supplied) => isAtOrBelow(path, supplied) || isAtOrBelow(supplied, path),
        );
  const lacksOf = (command: string, program?: string): Lack[] =>
    ground.findLacks({ command, cwd: task.cwd, program, isThere });
  if (task.cwd && !isThere(task.cwd.slice(0, -1))) {
    const lacks = ground.findLacks({ command: task.cwd, cwd: "", isThere });
    const remedy = existsSync(join(root, task.cwd))
      ? `${gitVariables(root)}git add ${pathspec(task.cwd)}`
      : "Correct cwd in the policy.";
    return fail(
      `${name} runs in ${task.cwd}, which holds no staged file`,
      cureFor(ground, lacks) ?? remedy,
    );
  }
  const diagnosis = diagnoseProgram(ground, task, isThere, lacksOf);
  // An argument may as well be something to write or to leave out, so this is no failure.
  const lacks =
    diagnosis.state === "ok"
      ? lacksOf(task.run.replace(/>+\s*\S+/g, "")).filter(
          ({ path }) => !outputsOf([{ task, files: [] }])(path),
        )
      : [];
  if (lacks.length === 0) return diagnosis;
  return warn(
    `${name} names ${listSome(lacks.map(({ path }) => path))}, which only your working tree has`,
    cureFor(ground, lacks),
  );
}

function diagnoseProgram(
  ground: Ground,
  task: Task,
  isThere: (path: string) => boolean,
  lacksOf: (command: string, program?: string) => Lack[],
): Diagnosis {
  const { root, tree, supplies } = ground;
  const { name } = task;
  const first = parseCommands(task.run).find(({ words }) => words.length > 0);
  const program = (!first?.isNested && first?.words[0]) || ":";
  if (program.includes("/") ? /[$`~]/.test(program) : shellWords.test(program))
    return ok(`${name} starts with shell syntax, which was not looked into`);
  const found = ok(`${name} finds ${program}`);
  const missing = (remedy: string): Diagnosis =>
    fail(`${name}'s command ${program} was not found`, remedy);
  const outOfSight = (lacks: Lack[]): Diagnosis =>
    fail(
      `${name}'s command ${program} is in your working tree only, so the task cannot see it`,
      cureFor(ground, lacks),
    );

  if (!program.includes("/")) {
    const lacks = lacksOf("", program).filter(({ cure }) => cure === "link");
    const place = findProgram(root, task, program, supplies);
    if (place && !lacks.some(({ path }) => isInside(join(root, path), place))) return found;
    return lacks.length > 0
      ? outOfSight(lacks)
      : missing(
          `Install it, or correct run. If it is an npm package: npm install --save-dev ${quote(program)}`,
        );
  }
  const path = posix.join(task.cwd, program);
  const entry = tree.get(path);
  if (entry?.mode === modes.file)
    return fail(
      `${name}'s script ${path} is staged without its executable bit`,
      `${gitVariables(root)}git add --chmod=+x ${pathspec(path)}`,
    );
  const file = resolve(root, task.cwd, program);
  if (entry || ((program.startsWith("/") || isThere(path)) && isExecutable(file))) return found;
  const lacks = lacksOf(program);
  if (lacks.length === 0) return missing("Install it, or correct run in the policy.");
  return lacks.every(({ cure }) => cure === "add")
    ? fail(
        `${name}'s script ${path} is not staged, so the task cannot see it`,
        cureFor(ground, lacks),
      )
    : outOfSight(lacks);
}

/** Git refuses to add what it ignores, so that is for copy or link. */
function cureFor({ root, loaded: { policy, file } }: Ground, lacks: Lack[]): string | undefined {
  const lines = Array.from(
    groupBy(lacks, ({ cure }) => cure),
    ([cure, group]) => {
      const paths = group.map(({ path }) => path);
      return cure === "add"
        ? [`${gitVariables(root)}git add ${paths.map(pathspec).join(" ")}`]
        : pasteLines(cure, [...policy[cure], ...paths], file);
    },
  );
  return lines.flat().join("\n") || undefined;
}

/** Through a link, a task writes to the real files, and generated code imports the working copy. */
function diagnoseLinks({ root, tree, loaded: { policy, file }, supplies }: Ground): Diagnosis[] {
  const isRisky = ({ path, source }: Supply): boolean =>
    source === join(root, path) &&
    statSync(source).isDirectory() &&
    !isDependencyFolder(source) &&
    !tree.get(path);
  const risky = policy.link.filter((entry) =>
    supplies.linked.some(
      (supply) =>
        (entry.includes("/")
          ? supply.path === entry.replace(/^\//, "")
          : baseName(supply.path) === entry) && isRisky(supply),
    ),
  );
  if (risky.length === 0) return [];
  const remedy = [
    ...pasteLines("copy", [...policy.copy, ...risky], file),
    settingLine(
      "link",
      policy.link.filter((entry) => !risky.includes(entry)),
    ),
  ];
  return [
    warn(
      `link shares ${listSome(risky)} with tasks, which can then write to your files, and reach your working copy through them. Generated files belong under copy`,
      remedy.join("\n"),
    ),
  ];
}
