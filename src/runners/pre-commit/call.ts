// The command line that has pre-commit or prek run hooks. Migrated policies hold such lines.
import { joinWords } from "../../shell/quote.js";
import { splitWords } from "../../shell/words.js";
import type { Pattern } from "../../text/patterns.js";
import type { Stage } from "../conversion.js";
import { configNames, preCommitName } from "./runner.js";

export interface Call {
  runner: string;
  /** The hooks to run, and any options. Without a hook, all of them run. */
  words: string[];
  /** Where the config is, if the runner is not to look for it. */
  config?: string;
  stage: Stage;
}

const stageOptions: [Stage, string][] = [
  ["commit-msg", "--hook-stage commit-msg --commit-msg-filename"],
  ["pre-push", "--hook-stage pre-push --files"],
  ["pre-commit", "--files"],
];

export function writeCall({ runner, words, config, stage }: Call): string {
  const start = joinWords([runner, "run", ...words, ...(config ? ["--config", config] : [])]);
  return `${start} ${stageOptions.find(([name]) => name === stage)?.[1]} {files}`;
}

/** Undefined unless the line calls one hook, just as `writeCall` would have written it. */
export function readCall(line: string): Call | undefined {
  const [runner = "", , hook = "", option, value] = splitWords(line);
  if (!/^(pre-commit|prek)$/.test(runner) || hook.startsWith("-")) return undefined;
  const config = option === "--config" ? value : undefined;
  return stageOptions
    .map(([stage]) => ({ runner, words: [hook], config, stage }))
    .find((call) => writeCall(call) === line);
}

export interface HookCall extends Call {
  id: string;
  /** The config's path. */
  source: string;
  /** The runner gives the hook no other files than these. */
  files?: Pattern[];
}

/** The fields of a task that came from a pre-commit config. */
export interface Delegation {
  /** Set if pre-commit or prek has to run the hook. It gives the reason. */
  delegated?: string;
  /** Set if the task's command calls just one hook, and the config has that hook. */
  call?: HookCall;
  /** Should prek run in pre-commit's place, it must read this config and no other. */
  onlyConfig?: string;
  /** The task may read the variables that pre-commit sets. */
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

export function placesOfConfig({ runner, config }: Call, folder: string): string[] {
  if (config) return [config];
  return runner === "prek" ? configNames.map((name) => folder + name) : [preCommitName];
}

/** Whether the command only has pre-commit or prek run all the hooks of its config. */
export function runsWholeConfig(line: string): boolean {
  return /^(pre-commit|prek)( run)?$/.test(line);
}
