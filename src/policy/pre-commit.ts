// Links the tasks that call pre-commit or prek to their hooks in that runner's config, so that one
// runner process can serve several tasks.
import { isAbsolute } from "node:path";
import {
  candidateConfigPaths,
  parsePreCommitCall,
  usesDefaultConfig,
  type PreCommitCall,
} from "../runners/pre-commit/call.js";
import { readPreCommitConfig, type PreCommitHook } from "../runners/pre-commit/config.js";
import { tryFileFilter } from "../runners/pre-commit/convert.js";
import { patternsWithin } from "../runners/pre-commit/join-configs.js";
import { parseConfig } from "../runners/pre-commit/parse.js";
import { preCommitConfigNames, defaultPreCommitConfig } from "../runners/pre-commit/runner.js";
import { findWorkspace, type PrekWorkspace } from "../runners/pre-commit/workspace.js";
import { memoize, unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { baseName, parentFolder } from "../text/paths.js";
import type { UnparsedConfig } from "../text/yaml-document.js";
import type { PolicyReader } from "./inputs.js";
import type { Policy, Task } from "./types.js";

/**
 * Sets `call` and `onlyConfig` on the tasks that call pre-commit or prek. `hasNested` means that
 * prek is meant to run the configs of subfolders too.
 */
export async function withRunnerCalls(
  policy: Policy,
  reader: PolicyReader,
  hasNested: boolean,
): Promise<Policy> {
  const readHooksOnce = memoize((path: string) => readHooks(path, reader));
  const hookIds: Record<string, string[]> = {};

  async function withCall(task: Task, call: PreCommitCall): Promise<Task> {
    const word = call.words[0] ?? "";
    const id = call.runner === "prek" ? word.replace(/^\.:/, "") : word;
    // A task in a subfolder is linked only as prek's `.:id` without --config. In any other form,
    // the runner would not treat that folder as the root of the hook's files.
    if (task.cwd !== "" && (id === word || call.config)) return task;
    for (const source of candidateConfigPaths(call, task.cwd)) {
      const hooks = await readHooksOnce(source);
      if (!hooks) continue;
      const [hook, ...duplicates] = hooks.filter((candidate) => candidate.id === id);
      if (!hook) break;
      hookIds[source] ??= unique(hooks.map((candidate) => candidate.id));
      const { files } = duplicates.length === 0 ? tryFileFilter(hook) : {};
      return {
        ...task,
        call: { ...call, id, source, files: files && patternsWithin(task.cwd, files) },
      };
    }
    return task;
  }

  const tasks: Task[] = [];
  for (const task of policy.tasks) {
    const call = task.delegated ? parsePreCommitCall(task.run) : undefined;
    const linked = call ? await withCall(task, call) : task;
    const isForRootOnly =
      task.delegated &&
      !hasNested &&
      task.cwd === "" &&
      usesDefaultConfig(task.run) &&
      (await readHooksOnce(defaultPreCommitConfig));
    tasks.push(isForRootOnly ? { ...linked, onlyConfig: defaultPreCommitConfig } : linked);
  }
  return { ...policy, tasks, ...(Object.keys(hookIds).length > 0 && { hookIds }) };
}

/**
 * Returns undefined if the config is absent. A broken config gives no hooks, and the runner reports
 * the error later.
 */
async function readHooks(path: string, reader: PolicyReader): Promise<PreCommitHook[] | undefined> {
  try {
    const bytes = isAbsolute(path) ? reader.fromDisk(path) : await reader.fromTree(path);
    const document = bytes && parseConfig(path, bytes);
    return document?.withErrorLocations(() => readPreCommitConfig(document.data).hooks);
  } catch (error) {
    if (error instanceof StagegateError) return [];
    throw error;
  }
}

/** Finds prek's nested configs in the tree that `reader` reads. */
export function findStagedWorkspace(
  reader: PolicyReader,
  commonFolder: string,
): Promise<PrekWorkspace> {
  // A hook script may be too large to read, and an ignore file may be a dangling link. Neither
  // makes the policy invalid, so such a file counts as absent.
  const asAbsent = (error: unknown): undefined => {
    if (!(error instanceof StagegateError)) throw error;
  };
  const files = {
    named: (name: string) => reader.named(name),
    read: memoize((path: string) =>
      preCommitConfigNames.includes(baseName(path))
        ? reader.fromTree(path)
        : reader.fromTree(path).catch(asAbsent),
    ),
  };
  return findWorkspace(files, commonFolder, (path) => {
    try {
      return reader.fromDisk(path);
    } catch (error) {
      return asAbsent(error);
    }
  });
}

/**
 * Returns a notice for each nested prek config whose hooks a migrated policy lacks. The policy
 * replaces prek's hook, so a config added after the migration would silently not run.
 */
export function unmigratedConfigNotices(
  { rules, tasks }: Policy,
  nested: UnparsedConfig[],
): string[] {
  const names = [...rules.map(({ options }) => options), ...tasks].flatMap(({ id }) => id ?? []);
  return nested
    .filter(
      ({ name, bytes }) => !names.includes(parentFolder(name)) && /\bid\b/.test(bytes.toString()),
    )
    .map(
      ({ name }) =>
        `prek would run ${name}, but the policy has none of its hooks. To see what to add: stagegate migrate --dry-run`,
    );
}
