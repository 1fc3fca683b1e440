// Tells which program generated a hook script on disk.
import { runnerThatWrote } from "../runners/registry.js";
import type { RunnerName } from "../runners/runner.js";
import { readIfPresent } from "../system/files.js";

export type ScriptAuthor = RunnerName | "git-lfs";

const lfsScript = /^#!.*\n(command -v git-lfs .*\n)?git lfs [a-z-]+ "\$@"\s*$/;

export function detectScriptAuthor(path: string): ScriptAuthor | undefined {
  const script = readIfPresent(path)?.toString().replaceAll("\r", "") ?? "";
  return runnerThatWrote(script) ?? (lfsScript.test(script) ? "git-lfs" : undefined);
}
