// Writes and parses the command line that makes pre-commit or prek run hooks. Migrated policies
// contain such lines, for the hooks that stagegate delegates to those programs.
import { joinWords } from "../../shell/quote.js";
import { splitWords } from "../../shell/words.js";
import type { Pattern } from "../../text/path-patterns.js";
import type { Stage } from "../conversion.js";
import { preCommitConfigNames, defaultPreCommitConfig } from "./runner.js";

export interface PreCommitCall {
  runner: string;
  /** The hooks to run, and any options. Without a hook, all of them run. */
  words: string[];
  /** The config's path. Without it, the runner looks for the config itself. */
  config?: string;
  stage: Stage;
}

const stageOptions: [Stage, string][] = [
  ["commit-msg", "--hook-stage commit-msg --commit-msg-filename"],
  ["pre-push", "--hook-stage pre-push --files"],
  ["pre-commit", "--files"],
];

export function formatPreCommitCall({ runner, words, config, stage }: PreCommitCall): string {
  const start = joinWords([runner, "run", ...words, ...(config ? ["--config", config] : [])]);
  return `${start} ${stageOptions.find(([name]) => name === stage)?.[1]} {files}`;
}

/** Parses a line that calls one hook, exactly as `formatPreCommitCall` writes it. */
export function parsePreCommitCall(line: string): PreCommitCall | undefined {
  const [runner = "", , hook = "", option, value] = splitWords(line);
  if (!/^(pre-commit|prek)$/.test(runner) || hook.startsWith("-")) return undefined;
  const config = option === "--config" ? value : undefined;
  return stageOptions
    .map(([stage]) => ({ runner, words: [hook], config, stage }))
    .find((call) => formatPreCommitCall(call) === line);
}

/** A call of one hook, with what the config says about that hook. */
export interface HookCall extends PreCommitCall {
  id: string;
  /** The config's path. */
  source: string;
  /** The runner passes the hook only files that match these patterns. */
  files?: Pattern[];
}

/** The fields of a task that came from a pre-commit config. */
export interface Delegation {
  /** Set if pre-commit or prek has to run the hook. It gives the reason. */
  delegated?: string;
  /** Set if the task's command calls just one hook, and the config has that hook. */
  call?: HookCall;
  /** If prek runs in place of pre-commit, it must read this config and no other. */
  onlyConfig?: string;
  /** Whether the task may read the environment variables that pre-commit sets. */
  isFromPreCommit?: boolean;
}

/** Whether a task's command has the form that `migrate` writes for a delegated hook. */
export function isMigratedCall(line: string): boolean {
  return /^(SKIP=\S+ )?(pre-commit|prek) run .*\{files\}$/.test(line);
}

/** Whether the command has pre-commit look for its config at the root. */
export function usesDefaultConfig(line: string): boolean {
  return /^(SKIP=\S+ )?pre-commit run (?!.*(--config|(?<!\S)-c))/.test(line);
}

/** The paths at which the runner looks for its config when it is started in `folder`. */
export function candidateConfigPaths({ runner, config }: PreCommitCall, folder: string): string[] {
  if (config) return [config];
  return runner === "prek"
    ? preCommitConfigNames.map((name) => folder + name)
    : [defaultPreCommitConfig];
}

/** Whether the command only has pre-commit or prek run all the hooks of its config. */
export function runsWholeConfig(line: string): boolean {
  return /^(pre-commit|prek)( run)?$/.test(line);
}
