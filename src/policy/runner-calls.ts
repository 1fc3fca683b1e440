// Ties the tasks that call pre-commit to its config, so that one start can serve several of them.
import { isAbsolute } from "node:path";
import { readCall } from "../foreign/pre-commit/call.js";
import { readPreCommitConfig, type Hook } from "../foreign/pre-commit/config.js";
import { filterIfPossible } from "../foreign/pre-commit/convert.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { InvalidValue } from "../text/values.js";
import { parseData } from "./document.js";
import type { PolicyReader } from "./inputs.js";
import { preCommitName, type Policy, type Task } from "./types.js";

export async function withRunnerCalls(policy: Policy, reader: PolicyReader): Promise<Policy> {
  const configs = new Map<string, Hook[]>();
  const tasks: Task[] = [];
  for (const task of policy.tasks) {
    const line = task.delegated && task.cwd === "" ? readCall(task.run) : undefined;
    const source = line && (line.config ?? preCommitName);
    if (source && !configs.has(source)) configs.set(source, await hooksIn(source, reader));
    const id = line?.words[0] ?? "";
    const [hook, ...namesakes] = configs.get(source ?? "")?.filter((one) => one.id === id) ?? [];
    if (!line || !source || !hook) tasks.push(task);
    else {
      const files = namesakes.length === 0 ? filterIfPossible(hook).files : undefined;
      tasks.push({ ...task, call: { ...line, id, source, files } });
    }
  }
  if (configs.size === 0) return policy;
  const hookIds = Object.fromEntries(
    Array.from(configs, ([source, hooks]) => [source, unique(hooks.map(({ id }) => id))]),
  );
  return { ...policy, tasks, hookIds };
}

/** None for a config that is absent or broken. The runner will say so itself. */
async function hooksIn(path: string, reader: PolicyReader): Promise<Hook[]> {
  try {
    const bytes = isAbsolute(path) ? reader.fromDisk(path) : await reader.fromTree(path);
    return bytes ? readPreCommitConfig(parseData(path, bytes).data).hooks : [];
  } catch (error) {
    if (error instanceof StagegateError || error instanceof InvalidValue) return [];
    throw error;
  }
}
