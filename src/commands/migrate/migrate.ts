// Finds the configs of pre-commit, lint-staged and lefthook, and converts them into one policy.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree } from "../../git/index-read.js";
import { openRepository } from "../../git/repository.js";
import { hasPolicyKey } from "../../policy/discover.js";
import { readTasks } from "../../policy/read-tasks.js";
import { policyNames } from "../../policy/types.js";
import { openProject } from "../../project/open.js";
import { emptyConversion, replaceTask, type Conversion } from "../../runners/conversion.js";
import {
  addLefthook,
  dropLefthookCalls,
  findLefthookConfigs,
} from "../../runners/lefthook/config.js";
import { findStagedConfigs } from "../../runners/lint-staged/configs.js";
import { convertStagedTool } from "../../runners/lint-staged/replace-calls.js";
import { stagedTools, type StagedTool } from "../../runners/lint-staged/runner.js";
import { defaultPreCommitConfig } from "../../runners/pre-commit/runner.js";
import type { Tree } from "../../snapshot/types.js";
import { readIfPresent } from "../../system/files.js";
import type { Pattern } from "../../text/path-patterns.js";
import { InvalidValue } from "../../text/config-values.js";
import { toPolicyText } from "./policy-text.js";
import { convertPreCommitConfigs, findPreCommitConfigs } from "./pre-commit.js";

/** The config file of another hook runner. */
export interface ForeignConfig {
  tool: "pre-commit" | StagedTool | "lefthook";
  path: string;
}

export interface Migration {
  /** The text of the policy file. */
  text: string;
  conversion: Conversion;
}

export function findForeignConfigs(root: string, tree: Tree): ForeignConfig[] {
  const project = openProject(root, tree);
  return [
    ...findPreCommitConfigs(root).map((path) => ({ tool: "pre-commit" as const, path })),
    ...stagedTools.flatMap((tool) =>
      findStagedConfigs(tool, project).map((path) => ({ tool, path })),
    ),
    ...findLefthookConfigs(project).map((path) => ({ tool: "lefthook" as const, path })),
  ];
}

/**
 * Converts the configs, and writes nothing. `scripts` adds the commands of hook scripts to the
 * conversion, before it is searched for calls of lint-staged.
 */
export async function migrate(
  root: string,
  configs: ForeignConfig[],
  scripts?: (conversion: Conversion) => void,
): Promise<Migration> {
  const project = openProject(root, await readIndexTree(await openRepository(root)));
  const configPaths = (wanted: ForeignConfig["tool"]): string[] =>
    configs.filter(({ tool }) => tool === wanted).map(({ path }) => path);
  const [preCommit] = configPaths("pre-commit");
  const [lefthook] = configPaths("lefthook");

  const converted = preCommit ? await convertPreCommitConfigs(root, preCommit) : emptyConversion();
  const conversion = { ...converted, tasks: [...converted.tasks] };
  if (lefthook) await addLefthook(conversion, lefthook, project);
  scripts?.(conversion);
  const hasHookScripts = conversion.tasks.length > converted.tasks.length;
  if (hasHookScripts || configs.length > 1) confinePreCommitFilters(conversion, converted);
  if (lefthook) dropLefthookCalls(conversion, project);
  for (const tool of stagedTools)
    await convertStagedTool(conversion, tool, configPaths(tool), project, hasHookScripts);
  dropInvalidTasks(conversion);
  conversion.omitted.push(...conversion.manual);
  const sources = configs.map(({ path }) => path);
  return { conversion, text: toPolicyText(conversion, sources) };
}

/**
 * Moves pre-commit's top-level filters to its own hooks, so that they do not filter another runner's
 * files.
 */
function confinePreCommitFilters(
  conversion: Conversion,
  { checks, tasks, exclude }: Conversion,
): void {
  if (exclude.length === 0) return;
  for (const { settings } of [...checks, ...tasks])
    settings.exclude = [...exclude, ...((settings.exclude as Pattern[] | undefined) ?? [])];
  conversion.exclude = [];
}

/** Drops each task that the policy loader rejects, since the policy that is written must load. */
function dropInvalidTasks(conversion: Conversion): void {
  for (const task of [...conversion.tasks]) {
    try {
      readTasks({ [task.name]: task.settings });
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      conversion.omitted.push(`${task.name}: ${error.message}.`);
      replaceTask(conversion, task);
    }
  }
}

/** The file name of a policy in stagegate's own format, staged or on disk. */
export function findExistingPolicy(root: string, tree: Tree): string | undefined {
  return policyNames.find((name) =>
    name === "package.json"
      ? hasPolicyKey(readIfPresent(join(root, name))?.toString() ?? "")
      : name !== defaultPreCommitConfig && (existsSync(join(root, name)) || tree.get(name)),
  );
}
