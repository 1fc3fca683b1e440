// The command line that has pre-commit or prek run hooks. Migrated policies hold such lines.
import { joinWords, splitWords } from "../../shell/quote.js";
import type { Stage } from "../conversion.js";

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
