// Diagnoses the policy's tasks without running them: whether each can find its program and its folder.
import { existsSync, statSync } from "node:fs";
import { join, posix, relative, resolve } from "node:path";
import { findDependencies } from "../../checkout/dependencies/find.js";
import {
  listDependencyPaths,
  type Dependencies,
  type Dependency,
} from "../../checkout/dependencies/types.js";
import { isPythonEnvironment } from "../../checkout/dependencies/python.js";
import { findProgram, isExecutable } from "../../checkout/programs.js";
import type { WorkingRepository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { dependencySnippet, settingLine } from "../../policy/snippets.js";
import type { LoadedPolicy, Task } from "../../policy/types.js";
import { prekPackage } from "../../runners/pre-commit/delegation.js";
import { parseCommands } from "../../shell/parse.js";
import { pathspec, quote } from "../../shell/quote.js";
import { isTrackedFile, modes } from "../../snapshot/types.js";
import { isInside } from "../../system/files.js";
import { gitVariablePrefix, programName } from "../../system/program-name.js";
import { findDelegateRunner } from "../../tasks/plan/delegation.js";
import { alwaysRunFolders } from "../../tasks/plan/plan.js";
import { baseName, isAtOrBelow } from "../../text/paths.js";
import { listSome } from "../../text/units.js";
import { fail, ok, warn, type Diagnosis } from "./diagnosis.js";

const shellWords =
  /^([[({!.:]|\w+\(|(cd|case|command|echo|eval|exec|exit|export|false|for|if|printf|read|set|test|trap|true|until|while|umask|ulimit|unset|wait|shift|type|alias|getopts|readonly|source)$)|[$`]/;

const packageFolders = ["node_modules", "vendor", "bower_components", "Pods"];

/** The repository as a task would see it. */
interface TaskContext {
  root: string;
  tree: Tree;
  loaded: LoadedPolicy;
  dependencies: Dependencies;
}

export async function diagnoseTasks(
  repository: WorkingRepository,
  tree: Tree,
  loaded: LoadedPolicy,
): Promise<Diagnosis[]> {
  const { policy } = loaded;
  if (policy.tasks.length === 0) return [];
  const dependencies = await findDependencies(repository, tree, policy);
  const context = { root: repository.root, tree, loaded, dependencies };
  return [
    ...policy.tasks.map((task) => diagnoseInEachFolder(context, task)),
    ...diagnoseLinks(context),
  ];
}

/**
 * Diagnoses the task in each folder where it may run, and passes if it can run in any of them. A
 * package may have its own tools, and need not have work for the task.
 */
function diagnoseInEachFolder(context: TaskContext, task: Task): Diagnosis {
  const diagnoses = alwaysRunFolders(
    context.loaded.policy,
    { ...task, always: true },
    context.tree,
  ).map((cwd) => diagnoseTask(context, { ...task, cwd }));
  return (
    diagnoses.find(({ state }) => state !== "fail") ??
    diagnoses[0] ??
    fail(
      `${task.name} runs beside each ${task.each}, and no staged file has that name`,
      "Correct the task's each setting in the policy, or stage that file.",
    )
  );
}

function diagnoseTask(context: TaskContext, task: Task): Diagnosis {
  const { root, tree, dependencies } = context;
  const { name } = task;
  if (task.delegated) {
    const runner = findDelegateRunner(root, task);
    return runner
      ? ok(`${name} is run by ${runner}`)
      : fail(
          `${name} needs pre-commit or prek: ${task.delegated}`,
          `npm install --global ${prekPackage}`,
        );
  }
  const isVisibleToTask = (path: string): boolean =>
    task.in === "worktree"
      ? existsSync(join(root, path))
      : isTrackedFile(tree, path) ||
        tree.hasFolder(`${path}/`) ||
        listDependencyPaths(dependencies).some(
          (dependencyPaths) =>
            isAtOrBelow(path, dependencyPaths) || isAtOrBelow(dependencyPaths, path),
        );
  if (!task.cwd || isVisibleToTask(task.cwd.slice(0, -1)))
    return diagnoseProgram(context, task, isVisibleToTask);
  return fail(
    `${name} runs in ${task.cwd}, which holds no staged file`,
    existsSync(join(root, task.cwd)) ? trialCommand(root, task) : "Correct cwd in the policy.",
  );
}

function trialCommand(root: string, { name }: Task): string {
  return `To find out how to give it to the task:\n${programName(root)} doctor --tasks ${quote(name)}`;
}

function diagnoseProgram(
  context: TaskContext,
  task: Task,
  isVisibleToTask: (path: string) => boolean,
): Diagnosis {
  const { root, tree, dependencies } = context;
  const { name } = task;
  const first = parseCommands(task.run).find(({ words }) => words.length > 0);
  const program = (!first?.isNested && first?.words[0]) || ":";
  if (program.includes("/") ? /[$`~]/.test(program) : shellWords.test(program))
    return ok(`${name} starts with shell syntax, so its program was not checked`);
  const found = ok(`${name} finds ${program}`);
  const missing = (howToFix: string): Diagnosis =>
    fail(`${name}'s command ${program} was not found`, howToFix);
  const onlyInWorkingTree = fail(
    `${name}'s command ${program} is in your working tree only, so the task cannot see it`,
    trialCommand(root, task),
  );

  if (!program.includes("/")) {
    const programPath = findProgram(root, task, program, dependencies);
    if (!programPath)
      return missing(
        `If your terminal finds it, record its PATH there: ${programName(root)} install\nIf it is an npm package that the project lacks: npm install --save-dev ${quote(program)}`,
      );
    const isHidden =
      isInside(root, programPath) &&
      !isVisibleToTask(relative(root, programPath).replaceAll("\\", "/"));
    return isHidden ? onlyInWorkingTree : found;
  }
  const path = posix.join(task.cwd, program);
  const entry = tree.get(path);
  if (entry?.mode === modes.file)
    return fail(
      `${name}'s script ${path} is staged without its executable bit`,
      `${gitVariablePrefix(root)}git add --chmod=+x ${pathspec(path)}`,
    );
  const file = resolve(root, task.cwd, program);
  if (entry || ((program.startsWith("/") || isVisibleToTask(path)) && isExecutable(file)))
    return found;
  return existsSync(file)
    ? onlyInWorkingTree
    : missing("There is no such file. Correct run in the policy.");
}

/**
 * Warns of linked folders that should be copied. Through a link, a task writes to the real files,
 * and generated code imports the working copy.
 */
function diagnoseLinks({
  root,
  tree,
  loaded: { policy, file },
  dependencies,
}: TaskContext): Diagnosis[] {
  const isRisky = ({ path, source }: Dependency): boolean =>
    source === join(root, path) &&
    statSync(source).isDirectory() &&
    !packageFolders.includes(baseName(path)) &&
    !isPythonEnvironment(source) &&
    !path.startsWith("../") &&
    !tree.get(path);
  const risky = policy.link.filter((entry) =>
    dependencies.linked.some(
      (dependency) =>
        (entry.includes("/")
          ? dependency.path === entry.replace(/^\//, "")
          : baseName(dependency.path) === entry) && isRisky(dependency),
    ),
  );
  if (risky.length === 0) return [];
  const howToFix = [
    ...dependencySnippet("copy", [...policy.copy, ...risky], file),
    settingLine(
      "link",
      policy.link.filter((entry) => !risky.includes(entry)),
    ),
  ];
  return [
    warn(
      `link shares ${listSome(risky)} with tasks, which can then write to your files, and reach your working copy through them. Generated files belong under copy`,
      howToFix.join("\n"),
    ),
  ];
}
