// Ties the tasks that call pre-commit to its config, so that one start can serve several of them.
import { isAbsolute } from "node:path";
import { readCall, type Call } from "../foreign/pre-commit/call.js";
import { readPreCommitConfig, type Hook } from "../foreign/pre-commit/config.js";
import { filterIfPossible } from "../foreign/pre-commit/convert.js";
import { configNames } from "../foreign/pre-commit/names.js";
import { within } from "../foreign/pre-commit/workspace.js";
import { memoize, unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import type { PolicyReader } from "./inputs.js";
import { parseConfig } from "./toml-document.js";
import { preCommitName, type Policy, type Task } from "./types.js";

/** With `hasNested`, prek is meant to run the configs of subfolders too. */
export async function withRunnerCalls(
  policy: Policy,
  reader: PolicyReader,
  hasNested: boolean,
): Promise<Policy> {
  const hooksOf = memoize((path: string) => hooksIn(path, reader));
  const hookIds: Record<string, string[]> = {};

  async function withCall(task: Task, line: Call): Promise<Task> {
    const word = line.words[0] ?? "";
    const id = line.runner === "prek" ? word.replace(/^\.:/, "") : word;
    // Otherwise the runner would not take that folder for the root of the hook's files.
    if (task.cwd !== "" && (id === word || line.config)) return task;
    for (const source of placesOfConfig(line, task.cwd)) {
      const hooks = await hooksOf(source);
      if (!hooks) continue;
      const [hook, ...namesakes] = hooks.filter((one) => one.id === id);
      if (!hook) break;
      hookIds[source] ??= unique(hooks.map((one) => one.id));
      const { files } = namesakes.length === 0 ? filterIfPossible(hook) : {};
      return { ...task, call: { ...line, id, source, files: files && within(task.cwd, files) } };
    }
    return task;
  }

  const tasks: Task[] = [];
  for (const task of policy.tasks) {
    const line = task.delegated ? readCall(task.run) : undefined;
    const linked = line ? await withCall(task, line) : task;
    const isForRootOnly =
      task.delegated &&
      !hasNested &&
      task.cwd === "" &&
      /^(SKIP=\S+ )?pre-commit run (?!.*(--config|(?<!\S)-c))/.test(task.run) &&
      (await hooksOf(preCommitName));
    tasks.push(isForRootOnly ? { ...linked, onlyConfig: preCommitName } : linked);
  }
  return { ...policy, tasks, ...(Object.keys(hookIds).length > 0 && { hookIds }) };
}

function placesOfConfig({ runner, config }: Call, folder: string): string[] {
  if (config) return [config];
  return runner === "prek" ? configNames.map((name) => folder + name) : [preCommitName];
}

/** Undefined for a config that is absent. A broken one has none, and the runner will say why. */
async function hooksIn(path: string, reader: PolicyReader): Promise<Hook[] | undefined> {
  try {
    const bytes = isAbsolute(path) ? reader.fromDisk(path) : await reader.fromTree(path);
    const document = bytes && parseConfig(path, bytes);
    return document?.locating(() => readPreCommitConfig(document.data).hooks);
  } catch (error) {
    if (error instanceof StagegateError) return [];
    throw error;
  }
}
