// Installs stagegate in a repository that uses husky, by adding one line to each of the project's
// husky hook scripts.
import { existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { hookNames, type HookName } from "../git/hooks.js";
import { huskyLayout } from "../runners/husky/runner.js";
import { readIfPresent, writeAtomically } from "../system/files.js";
import type { HookLocation } from "./location.js";
import { detectScriptAuthor } from "./script-author.js";
import { isOurScript, writeScript } from "./scripts.js";

const header = "#!/bin/sh\n";
const marker = '"$(dirname "$0")/stagegate"';

/** Whether the project's husky script for this hook has the line that calls stagegate. */
export function hasHuskyLine(folder: string, hook: HookName): boolean {
  return readIfPresent(join(folder, hook))?.includes(marker) ?? false;
}

/** Whether husky 9 has generated the shared script that each of its hook scripts loads. */
export function hasHuskyDispatcher({ gitFolder }: HookLocation): boolean {
  return existsSync(join(gitFolder, huskyLayout.dispatcher));
}

/** Writes the hook scripts that husky 9 has not generated. 9.0 has none for pre-merge-commit. */
export function writeMissingHuskyScripts(location: HookLocation, hooks: HookName[]): void {
  if (location.gitFolder === location.folder) return;
  for (const path of hooks.map((hook) => join(location.gitFolder, hook)))
    if (!existsSync(path)) writeAtomically(path, huskyLayout.hookScript, 0o755);
}

/**
 * Whether another runner has overwritten the script that husky 9 generated for this hook. That
 * happens because other runners install into core.hooksPath too.
 */
export function isHuskyScriptOverwritten(
  { kind, folder, gitFolder }: HookLocation,
  hook: HookName,
): boolean {
  const path = join(gitFolder, hook);
  const isGenerated = kind === "husky" && gitFolder !== folder && existsSync(path);
  return isGenerated && detectScriptAuthor(path) !== "husky" && !isOurScript(path);
}

/**
 * The line that stagegate adds to a husky hook. It comes first and hands over to our script, which
 * runs the rest of the hook as a separate process. So a `cd`, `exit`, `exec` or read of stdin in
 * the rest cannot affect stagegate, and the rest's exit status still counts.
 */
export function huskyLine(hook: HookName): string {
  const call = `exec sh ${marker} "--around=$-" ${hook} "$@"`;
  // If $0 has another name, another hook has sourced this file, and the line does nothing.
  return `[ "\${STAGEGATE_AROUND-}\${0##*/}" != ${hook} ] || ${call}; unset STAGEGATE_AROUND\n`;
}

/** Adds our line to the husky hook, and returns whether the hook has other commands too. */
export function addHuskyLine(folder: string, hook: HookName): boolean {
  writeScript(join(folder, "stagegate"));
  const others = withoutHuskyLine(readIfPresent(join(folder, hook))?.toString("latin1") ?? header);
  const lines = others.split(/(?<=\n)/);
  // Husky 8 restarts the hook from the line that loads husky.sh, so our line goes after it.
  const start = lines.findLastIndex((line, index) =>
    line.startsWith("#!") ? index === 0 : /^\s*(\.|source) .*husky\.sh/.test(line),
  );
  const before = lines.slice(0, start + 1).join("");
  const after = lines.slice(start + 1).join("");
  writeKeepingMode(join(folder, hook), before.replace(/[^\n]$/, "$&\n") + huskyLine(hook) + after);
  return others !== header;
}

/** Returns whether our line was there. */
export function removeHuskyLine(folder: string, hook: HookName): boolean {
  if (!hasHuskyLine(folder, hook)) return false;
  const path = join(folder, hook);
  const rest = withoutHuskyLine(readIfPresent(path)?.toString("latin1") ?? "");
  if (rest === header) rmSync(path);
  else writeKeepingMode(path, rest);
  if (!hookNames.some((name) => hasHuskyLine(folder, name))) {
    rmSync(join(folder, "stagegate"), { force: true });
  }
  return true;
}

/** A husky hook script without the line that calls stagegate. */
export function withoutHuskyLine(script: string): string {
  return script
    .split(/(?<=\n)/)
    .filter((line) => !line.includes(marker))
    .join("");
}

function writeKeepingMode(path: string, script: string): void {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode ?? 0o755;
  writeAtomically(path, Buffer.from(script, "latin1"), mode);
}
