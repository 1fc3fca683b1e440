// Validates the data of a pre-commit or prek config, and gives it types.
import { isRecord } from "../../system/collections.js";
import type { Pattern } from "../../text/path-patterns.js";
import {
  asBoolean,
  unexpectedValue,
  InvalidValue,
  readBoolean,
  readList,
  readMapping,
  readText,
  type KeyPath,
} from "../../text/config-values.js";
import { fromPython } from "../python-expression.js";
import { fromPrekGlobs } from "./globs.js";

/** A `files` or `exclude` value: a Python regular expression, or prek's globs. */
export type Filter = string | { globs: string[] };

/** One hook of a `.pre-commit-config.yaml`. An absent field is left to the hook's own manifest. */
export interface PreCommitHook {
  repo: string;
  id: string;
  alias?: string;
  name?: string;
  entry?: string;
  language?: string;
  shell?: string;
  args: string[];
  env?: Record<string, unknown>;
  files?: Filter;
  exclude?: Filter;
  types?: string[];
  typesOr?: string[];
  excludeTypes?: string[];
  stages?: string[];
  alwaysRun: boolean;
  passesFiles: boolean;
}

export interface PreCommitConfig {
  hooks: PreCommitHook[];
  files?: Filter;
  exclude?: Filter;
  defaultStages?: string[];
  installedStages: string[];
  /** prek's `orphan`: whether the configs of the folders above ignore this config's files. */
  isOrphan: boolean;
}

const olderStageNames: Record<string, string> = {
  commit: "pre-commit",
  push: "pre-push",
  "merge-commit": "pre-merge-commit",
};

/** Unknown keys are accepted, as they are in pre-commit. */
export function readPreCommitConfig(data: unknown): PreCommitConfig {
  const top = readMapping(data, []);
  if (!Array.isArray(top.repos)) throw unexpectedValue("a list", top.repos, ["repos"]);
  const sharedEnv = optional(top, [], "default_env", readMapping);
  const hooks = top.repos.flatMap((value, index) => {
    const at = ["repos", index];
    const entry = readMapping(value, at);
    const repo = readText(entry.repo, [...at, "repo"]);
    if (!Array.isArray(entry.hooks)) throw unexpectedValue("a list", entry.hooks, [...at, "hooks"]);
    return readList(entry.hooks, [...at, "hooks"], (hook, place) =>
      readHook(repo, hook, place, sharedEnv),
    );
  });
  return {
    hooks,
    files: optional(top, [], "files", readFilter),
    exclude: optional(top, [], "exclude", readFilter),
    defaultStages: optional(top, [], "default_stages", readStages),
    installedStages: optional(top, [], "default_install_hook_types", readStages) ?? [],
    isOrphan: asBoolean(top.orphan) ?? false,
  };
}

function readHook(
  repo: string,
  value: unknown,
  at: KeyPath,
  sharedEnv?: Record<string, unknown>,
): PreCommitHook {
  const hook = readMapping(value, at);
  const get = <Value>(
    key: string,
    read: (value: unknown, at: KeyPath) => Value,
  ): Value | undefined => optional(hook, at, key, read);
  const id = readText(hook.id, [...at, "id"]);
  const missing = repo === "local" && ["entry", "language"].find((key) => hook[key] === undefined);
  if (missing)
    throw new InvalidValue(
      at,
      `the local hook "${id}" has no ${missing}`,
      "A local hook needs both entry and language.",
    );
  const env = get("env", readMapping);
  return {
    repo,
    id,
    alias: get("alias", readWord),
    name: get("name", readWord),
    entry: get("entry", readWord),
    language: get("language", readText),
    shell: get("shell", readText),
    args: get("args", readWords) ?? [],
    env: (sharedEnv ?? env) && { ...sharedEnv, ...env },
    files: get("files", readFilter),
    exclude: get("exclude", readFilter),
    types: get("types", readWords),
    typesOr: get("types_or", readWords),
    excludeTypes: get("exclude_types", readWords),
    stages: get("stages", readStages),
    alwaysRun: get("always_run", readBoolean) ?? false,
    // prek takes a number too, for the size of a batch.
    passesFiles:
      /^\d+$/.test(get("pass_filenames", readWord) ?? "") ||
      (get("pass_filenames", readBoolean) ?? true),
  };
}

function optional<Value>(
  mapping: Record<string, unknown>,
  at: KeyPath,
  key: string,
  read: (value: unknown, at: KeyPath) => Value,
): Value | undefined {
  return mapping[key] === undefined || mapping[key] === null
    ? undefined
    : read(mapping[key], [...at, key]);
}

function readWord(value: unknown, at: KeyPath): string {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
    return String(value);
  throw unexpectedValue("text", value, at);
}

function readWords(value: unknown, at: KeyPath): string[] {
  return readList(value, at, readWord);
}

function readStages(value: unknown, at: KeyPath): string[] | undefined {
  const stages = readWords(value, at).map((stage) =>
    Object.hasOwn(olderStageNames, stage) ? String(olderStageNames[stage]) : stage,
  );
  return stages.length > 0 ? stages : undefined;
}

function readFilter(value: unknown, at: KeyPath): Filter {
  return isRecord(value)
    ? { globs: readList(value.glob, [...at, "glob"], readText) }
    : readWord(value, at);
}

export function toPatterns(filter: Filter): Pattern[] {
  return typeof filter === "string" ? [{ regex: fromPython(filter) }] : fromPrekGlobs(filter.globs);
}
