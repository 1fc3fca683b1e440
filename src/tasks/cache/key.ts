// Computes a task's cache key: a hash of everything that its result is known to depend on.
import { join } from "node:path";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { fingerprintDependencies } from "../../checkout/dependencies/fingerprint.js";
import { readInfoAttributes } from "../../checkout/tree/filters.js";
import type { Session } from "../../git/session.js";
import { conversionChecksum, listSettings } from "../../git/settings.js";
import type { Entry, Tree } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import {
  preCommitIdVariables,
  preCommitVariablePrefix,
} from "../../runners/pre-commit/variables.js";
import { memoize } from "../../system/collections.js";
import { readIfPresent } from "../../system/files.js";
import { sha256OfParts } from "../../system/hash.js";
import { selectPaths, type Pattern } from "../../text/path-patterns.js";
import { currentTree, type RunContext } from "../context.js";
import {
  isCacheable,
  taskLabel,
  takesFiles,
  type PlannedTask,
  type TaskRequest,
} from "../types.js";
import { findCommandInputs, type ExternalInputs } from "./command-inputs.js";
import { readProgram } from "./program-file.js";

type KeyContext = Omit<RunContext, "lazyCheckout" | "runOnSecondCheckout">;

interface ExternalState extends ExternalInputs {
  state: string;
}

const commitRangeVariables = ["STAGEGATE_FROM", "STAGEGATE_TO", ...preCommitIdVariables];
const asksAboutCommits =
  /(?<![\w.-])git\s+(?!ls-files|grep|add|check-)\S|--(cached|staged|changed|since)\b|STAGEGATE_(FROM|TO)/;

// Read once for each source, before any task runs. If the environment changes after that, the
// result is stored under a key that never matches again.
const externalStates = new WeakMap<TaskRequest["source"], Promise<ExternalState>>();

/**
 * The task's key for the current snapshot, with the fixes so far. With `asBase`, the key leaves out
 * the commits around the tree: only a base's diagnostics matter, not what it was once compared
 * with.
 */
export async function computeCacheKey(
  context: KeyContext,
  planned: PlannedTask,
  asBase = context.isBase,
): Promise<string> {
  const { session, source, policy } = context;
  const { task, view = source.view } = planned;
  const tree = currentTree(context);
  const pending = externalStates.get(source) ?? readExternalState(context);
  externalStates.set(source, pending);
  const { state, ...external } = await pending;

  // The tasks that this one waits for count too, since they may have built something for it.
  const earlier = policy.tasks.filter(({ name }) =>
    [...task.after, ...(task.follows ?? [])].includes(name),
  );
  const tasks = [task, ...earlier];
  const commandInputs = await Promise.all(
    tasks.map((each) => findCommandInputs(session, each, tree, external)),
  );
  const inputs = selectInputs(tasks, tree);
  const asks = (text: string): boolean =>
    asksAboutCommits.test(text) ||
    text.includes(preCommitVariablePrefix) ||
    (planned.input !== undefined && /\bread\s|stdin/.test(text));
  const hasCommits = !asBase && (!inputs || commandInputs.some(({ texts }) => texts.some(asks)));
  // A fixer may change the files that it matches, even if it is not told their names.
  const given = takesFiles(task) || task.fix ? planned.files : [];
  const content = inputs
    ? [
        ...given.flatMap((path) => tree.get(path) ?? []),
        ...inputs,
        ...commandInputs.flatMap(({ files }) => files),
        ...[".gitattributes", ".gitignore"].flatMap((name) => tree.named(name)),
      ].map(({ path, mode, oid }) => `${mode} ${oid} ${path}`)
    : [await source.treeId()];
  const variables = Object.entries(planned.variables ?? {}).filter(
    ([name]) => hasCommits || !commitRangeVariables.includes(name),
  );
  return sha256OfParts([
    JSON.stringify([tasks, given, planned.args, variables, view.message?.text, state]),
    JSON.stringify(commandInputs.map(({ programs, variables }) => [programs, variables])),
    JSON.stringify(hasCommits && [view, planned.input, view.isNextCommit && readHead(session)]),
    ...content,
  ]);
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

async function readExternalState({
  session: { repository },
  source,
  policy,
}: KeyContext): Promise<ExternalState> {
  const [dependencies, settings] = await Promise.all([
    findDependencies(repository, source.tree, policy),
    listSettings(repository),
  ]);
  const state = [
    conversionChecksum(settings),
    readInfoAttributes(repository),
    policy.link,
    policy.copy,
  ];
  return {
    dependencies,
    readProgram: memoize(readProgram),
    state: JSON.stringify([...state, fingerprintDependencies(repository.cwd, dependencies)]),
  };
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

/** The text of the HEAD file, which names the current branch. */
function readHead({ repository }: Session): string | undefined {
  return readIfPresent(join(repository.gitFolder, "HEAD"))?.toString();
}
