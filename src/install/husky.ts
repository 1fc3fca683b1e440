import { existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { hookNames, type HookName } from "../git/hooks.js";
import { huskyLayout } from "../runners/husky/runner.js";
import { readIfPresent, writeAtomically } from "../system/files.js";
import type { HookLocation } from "./location.js";
import { runnerOfScript } from "./script-author.js";
import { isOurScript, writeScript } from "./scripts.js";

const header = "#!/bin/sh\n";
const marker = '"$(dirname "$0")/stagegate"';

export function hasHuskyLine(folder: string, hook: HookName): boolean {
  return readIfPresent(join(folder, hook))?.includes(marker) ?? false;
}

export function hasDispatcher({ gitFolder }: HookLocation): boolean {
  return existsSync(join(gitFolder, huskyLayout.dispatcher));
}

/** Husky 9.0 generates no script for pre-merge-commit. */
export function completeHusky(location: HookLocation, hooks: HookName[]): void {
  if (location.gitFolder === location.folder) return;
  for (const path of hooks.map((hook) => join(location.gitFolder, hook)))
    if (!existsSync(path)) writeAtomically(path, huskyLayout.hookScript, 0o755);
}

/** Other runners follow core.hooksPath, and write over the scripts that husky 9 has generated. */
export function isOverwritten({ kind, folder, gitFolder }: HookLocation, hook: HookName): boolean {
  const path = join(gitFolder, hook);
  const isGenerated = kind === "husky" && gitFolder !== folder && existsSync(path);
  return isGenerated && runnerOfScript(path) !== "husky" && !isOurScript(path);
}

/**
 * The line comes first and hands over to our script, which runs the rest of the hook as a process
 * of its own. So no `cd`, `exit`, `exec` or use of stdin there reaches us, and its status counts.
 */
export function huskyLine(hook: HookName): string {
  const call = `exec sh ${marker} "--around=$-" ${hook} "$@"`;
  // Under another name, another hook has sourced this one.
  return `[ "\${STAGEGATE_AROUND-}\${0##*/}" != ${hook} ] || ${call}; unset STAGEGATE_AROUND\n`;
}

/** Returns whether the hook has other commands. */
export function addHuskyLine(folder: string, hook: HookName): boolean {
  writeScript(join(folder, "stagegate"));
  const others = withoutOurLine(readIfPresent(join(folder, hook))?.toString("latin1") ?? header);
  const lines = others.split(/(?<=\n)/);
  // Husky 8 starts the hook anew from the line that loads husky.sh.
  const start = lines.findLastIndex((line, index) =>
    line.startsWith("#!") ? index === 0 : /^\s*(\.|source) .*husky\.sh/.test(line),
  );
  const before = lines.slice(0, start + 1).join("");
  const after = lines.slice(start + 1).join("");
  save(join(folder, hook), before.replace(/[^\n]$/, "$&\n") + huskyLine(hook) + after);
  return others !== header;
}

/** Returns whether our line was there. */
export function removeHuskyLine(folder: string, hook: HookName): boolean {
  if (!hasHuskyLine(folder, hook)) return false;
  const path = join(folder, hook);
  const rest = withoutOurLine(readIfPresent(path)?.toString("latin1") ?? "");
  if (rest === header) rmSync(path);
  else save(path, rest);
  if (!hookNames.some((name) => hasHuskyLine(folder, name))) {
    rmSync(join(folder, "stagegate"), { force: true });
  }
  return true;
}

export function withoutOurLine(script: string): string {
  return script
    .split(/(?<=\n)/)
    .filter((line) => !line.includes(marker))
    .join("");
}

function save(path: string, script: string): void {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode ?? 0o755;
  writeAtomically(path, Buffer.from(script, "latin1"), mode);
}
