// Computes a task's cache key: a hash of everything that its result is known to depend on.
import { isAbsolute, posix } from "node:path";
import type { Entry, Tree } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import { preCommitIdVariables } from "../../runners/pre-commit/variables.js";
import { modes } from "../../snapshot/types.js";
import { sha256OfParts } from "../../system/hash.js";
import { selectPaths, type Pattern } from "../../text/path-patterns.js";
import { parentFolder } from "../../text/paths.js";
import { currentTree } from "../context.js";
import { isCacheable, taskLabel, takesFiles, type PlannedTask } from "../types.js";
import { findCommandInputs } from "./command-inputs.js";
import { readExternalState, type KeyContext } from "./external-state.js";

const commitRangeVariables = ["STAGEGATE_FROM", "STAGEGATE_TO", ...preCommitIdVariables];

/**
 * The task's key for the current snapshot, with the fixes so far. With `asBase`, the key leaves out
 * the branch and the commits around the tree: only a base's diagnostics matter, not what it was once
 * compared with.
 */
export async function computeCacheKey(
  context: KeyContext,
  planned: PlannedTask,
  asBase = context.isBase,
): Promise<string> {
  const { source } = context;
  const { task, view = source.view } = planned;
  const tree = currentTree(context);
  const { branch, readProgram } = await readExternalState(context);
  const { tasks, setup, scripts } = await readSetup(context, task);
  const inputs = selectInputs(tasks, tree);
  // A fixer may change the files that it matches, even if it is not told their names.
  const given = takesFiles(task) || task.fix ? planned.files : [];
  const selected = inputs && [
    ...given.flatMap((path) => tree.get(path) ?? []),
    ...inputs,
    ...scripts,
    ...[".gitattributes", ".gitignore"].flatMap((name) => tree.named(name)),
  ];
  const linked = await followLinks(context, selected ?? tree.withMode(modes.symlink));
  const content = selected
    ? [...selected, ...linked.inside].map(({ path, mode, oid }) => `${mode} ${oid} ${path}`)
    : [await source.treeId()];
  const variables = Object.entries(planned.variables ?? {}).filter(
    ([name]) => !asBase || !commitRangeVariables.includes(name),
  );
  return sha256OfParts([
    setup,
    JSON.stringify([given, planned.args, variables, view.message?.text]),
    JSON.stringify(linked.outside.map((file) => readProgram(file)?.state)),
    JSON.stringify(!asBase && [view.ref ?? branch, planned.input, !inputs && view]),
    ...content,
  ]);
}

/** A hash of what the task depends on, apart from the files that it checks. */
export async function computeSetupKey(context: KeyContext, { task }: PlannedTask): Promise<string> {
  const { setup, scripts } = await readSetup(context, task);
  return sha256OfParts([setup, ...scripts.map(({ oid }) => oid)]);
}

/** A hash of all that git could have told the task. It counts only for a task that has called git. */
export async function computeGitState(context: KeyContext, planned: PlannedTask): Promise<string> {
  const { source } = context;
  const { git } = await readExternalState(context);
  return sha256OfParts([git, JSON.stringify(planned.view ?? source.view), await source.treeId()]);
}

/** The keys of the planned tasks that can be cached, by task label. */
export async function computeCacheKeys(context: KeyContext): Promise<Map<string, string>> {
  const tasks = context.plannedTasks.filter(isCacheable);
  return new Map(
    await Promise.all(
      tasks.map(
        async (planned) =>
          [taskLabel(planned.task), await computeCacheKey(context, planned)] as const,
      ),
    ),
  );
}

async function readSetup(
  context: KeyContext,
  task: Task,
): Promise<{ tasks: Task[]; setup: string; scripts: Entry[] }> {
  const external = await readExternalState(context);
  // The tasks that this one waits for count too, since they may have built something for it.
  const earlier = context.policy.tasks.filter(({ name }) =>
    [...task.after, ...(task.follows ?? [])].includes(name),
  );
  const tasks = [task, ...earlier];
  const commands = await Promise.all(
    tasks.map((each) => findCommandInputs(context.session, each, currentTree(context), external)),
  );
  const installed = commands.map(({ programs, variables, searchPath }, index) => [
    programs.map(({ path, state }) => `${path} ${state}`),
    external.fingerprintLibraries(programs, tasks[index]?.env),
    external.describeSearchPath(searchPath),
    variables,
  ]);
  return {
    tasks,
    setup: JSON.stringify([tasks, external.state, installed]),
    scripts: commands.flatMap(({ files }) => files),
  };
}

/** What the symbolic links among these entries lead to: tracked files, and absolute paths. */
async function followLinks(
  context: KeyContext,
  entries: Entry[],
): Promise<{ inside: Entry[]; outside: string[] }> {
  const tree = currentTree(context);
  const inside = new Map<string, Entry>();
  const outside: string[] = [];
  for (
    let links = entries;
    (links = links.filter(({ mode }) => mode === modes.symlink)).length > 0;
  ) {
    const targets = (await context.session.objects.read(links)).map(String);
    outside.push(...targets.filter((target) => isAbsolute(target)));
    links = links
      .map(({ path }, index) => posix.join(parentFolder(path), targets[index] ?? "", "."))
      .map((path) => path.replace(/\/$/, ""))
      .flatMap((path) => tree.get(path) ?? [...tree.below(path === "." ? "" : `${path}/`)])
      .filter(({ path }) => !inside.has(path));
    for (const entry of links) inside.set(entry.path, entry);
  }
  return { inside: [...inside.values()], outside };
}

/**
 * The files that the task's `inputs` and the earlier tasks select. Undefined if the whole tree has
 * to count.
 */
function selectInputs([task, ...earlier]: Task[], tree: Tree): Entry[] | undefined {
  if (!task?.inputs || earlier.some(({ inputs, files }) => !inputs && !files)) return undefined;
  const all = [...tree.below("")];
  const select = (files?: Pattern[]): Entry[] => (files ? selectPaths(all, { files }) : []);
  const own = select(task.inputs);
  // A mistyped glob matches nothing, and must not keep the task cached for ever.
  if (own.length === 0 && task.inputs.length > 0) return undefined;
  return [
    ...own,
    ...select(task.outputs),
    ...earlier.flatMap(({ inputs, files, outputs }) => [inputs ?? files, outputs].flatMap(select)),
  ];
}
