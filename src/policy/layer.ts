// A layer is the settings of one policy file or preset. This file validates a layer, merges layers
// along `extends`, and turns the merged layer into a `Policy`.
import { checkIds, checkNamed } from "../checks/registry.js";
import { withDefaults, type OptionValues, type OptionSpecs } from "../checks/support/options.js";
import { replaceableRunners } from "../runners/registry.js";
import { isRecord, unique } from "../system/collections.js";
import {
  unexpectedValue,
  InvalidValue,
  readChoice,
  readMapping,
  type KeyPath,
} from "../text/config-values.js";
import { readLevel, readOptions } from "./options.js";
import { readAllow } from "./read-allow.js";
import { readRepositoryPath, readTasks } from "./read-tasks.js";
import { mergeTasks, toTasks } from "./tasks.js";
import type { AllowEntry, Policy, Rule, TaskLayer } from "./types.js";

type Options = Record<string, unknown>;

/** The top-level keys of a policy, other than `version`, `checks`, `tasks` and `allow`. */
export const settingOptions = {
  extends: {
    type: "texts",
    description: "Presets, paths in the repository or npm packages to start from. Later ones win.",
  },
  exclude: { type: "patterns", description: "Files that no check or task sees." },
  push: {
    type: "boolean",
    default: false,
    description: "Also check outgoing commits, at pre-push.",
  },
  link: {
    type: "texts",
    default: ["node_modules", ".venv"],
    description:
      "Installed dependencies that tasks share with you: a name at any depth, or a path from the root.",
  },
  copy: {
    type: "texts",
    default: [],
    description: "Ignored files and folders that tasks get private copies of. Named as in `link`.",
  },
  replaces: {
    type: "texts",
    description:
      "What `install` takes out of the hooks: husky, lefthook, simple-git-hooks, or a folder such as ./.githooks/.",
  },
} as const satisfies OptionSpecs;

/** The settings of one policy file, or of several merged files, before defaults are applied. */
export interface Layer extends Partial<OptionValues<typeof settingOptions>> {
  /** Options by check id. A mapping adjusts the inherited instances, and a list replaces them. */
  checks: Record<string, Options | Options[]>;
  tasks?: TaskLayer;
  allow?: AllowEntry[];
}

const topKeys = ["version", ...Object.keys(settingOptions), "checks", "tasks", "allow", "$schema"];

/** Validates a parsed policy file. Throws `InvalidValue` with the path of the offending key. */
export function readLayer(data: unknown): Layer {
  const top = readMapping(data ?? {}, [], topKeys);
  if (top.version !== undefined && top.version !== 1 && top.version !== "1") {
    throw unexpectedValue(
      "1",
      top.version,
      ["version"],
      "A later version needs a newer stagegate.",
    );
  }
  const settings = Object.entries(top).filter(([key]) => key in settingOptions);
  const checks = Object.entries(readMapping(top.checks ?? {}, ["checks"], checkIds, "check"));
  const given: Partial<Layer> = readOptions(Object.fromEntries(settings), [], settingOptions);
  return {
    ...given,
    ...(given.link && {
      link: given.link.map((path, index) => readRepositoryPath(path, ["link", index], true)),
    }),
    ...(given.copy && {
      copy: given.copy.map((path, index) => readRepositoryPath(path, ["copy", index], true)),
    }),
    ...(given.replaces && { replaces: given.replaces.map(readReplaced) }),
    tasks: readTasks(top.tasks),
    allow: readAllow(top.allow),
    checks: Object.fromEntries(checks.map(([id, value]) => [id, readCheck(id, value)])),
  };
}

export function mergeLayers(base: Layer, over: Layer): Layer {
  const checks = { ...base.checks };
  for (const [id, given] of Object.entries(over.checks)) {
    const inherited = checks[id] ?? {};
    if (Array.isArray(given)) checks[id] = given;
    else if (!Array.isArray(inherited)) checks[id] = { ...inherited, ...given };
    else
      checks[id] = (inherited.length ? inherited : [{}]).map((instance) => ({
        ...instance,
        ...given,
      }));
  }
  const exclude = unique([...(base.exclude ?? []), ...(over.exclude ?? [])]);
  // A file that is extended along two paths gives the same entry objects twice.
  const allow = unique([...(base.allow ?? []), ...(over.allow ?? [])]);
  return { ...base, ...over, exclude, allow, checks, tasks: mergeTasks(base.tasks, over.tasks) };
}

/** Applies the defaults, and drops the checks and tasks that are off. */
export function toPolicy(layer: Layer): Policy {
  const rules = checkIds.flatMap((check) =>
    [layer.checks[check] ?? []]
      .flat()
      .filter(({ level }) => level !== "off")
      .map((given) => toRule(check, given)),
  );
  const { exclude = [], copy = [], push = false, link = [...settingOptions.link.default] } = layer;
  return {
    rules,
    tasks: toTasks(layer.tasks),
    exclude,
    allow: layer.allow,
    link,
    copy,
    push,
    replaces: layer.replaces,
  };
}

function toRule(id: string, given: Options): Rule {
  const check = checkNamed(id);
  const options = withDefaults(check.options, { ...check.impliedOptions?.(given), ...given });
  return { check: id, options } as Rule;
}

function readReplaced(name: string, index: number): string {
  const at = ["replaces", index];
  if (name.includes("/")) return `./${readRepositoryPath(name, at)}/`;
  return readChoice(name, at, replaceableRunners);
}

function readCheck(id: string, value: unknown): Options | Options[] {
  const at = ["checks", id];
  if (!Array.isArray(value)) return readInstance(id, value, at);
  return value.map((item, index) => readInstance(id, item, [...at, index]));
}

function readInstance(id: string, value: unknown, at: KeyPath): Options {
  if (!isRecord(value)) return { level: readLevel(value, at) };
  const check = checkNamed(id);
  const options = { level: "error", ...readOptions(value, at, check.options) };
  const problem = check.validate?.(withDefaults(check.options, options));
  if (problem) throw new InvalidValue(at, `${id}: ${problem}`);
  return options;
}
