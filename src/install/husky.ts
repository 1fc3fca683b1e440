import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { readIfPresent, writeAtomically } from "../system/files.js";
import { hookNames, writeScript, type HookName } from "./scripts.js";

const header = "#!/bin/sh\n";
const marker = '"$(dirname "$0")/stagegate"';

export function hasHuskyLine(folder: string, hook: HookName): boolean {
  return readIfPresent(join(folder, hook))?.includes(marker) ?? false;
}

/** Returns whether the hook has other commands. */
export function addHuskyLine(folder: string, hook: HookName): boolean {
  writeScript(join(folder, "stagegate"));
  const others = withoutOurLine(readIfPresent(join(folder, hook))?.toString("latin1") ?? header);
  const call = `sh ${marker} ${hook} "$@"`;
  const lines = others.replace(/\n$/, "").split("\n");
  if (hook === "pre-push") {
    // First, as any other command may use up the refs on stdin. It leaves them to be read again.
    const start = lines.findIndex((line) => !/^#!|husky\.sh/.test(line));
    const share = 'refs=$(mktemp) && cat >"$refs" && exec <"$refs" 3<"$refs" && rm "$refs"';
    lines.splice(start < 0 ? lines.length : start, 0, `${share} && ${call} <&3 || exit`);
  } else {
    // Last, so that it judges what the other commands staged, but not after the script's end.
    const end = lines.findIndex((line) => /^(exec|exit)\b/.test(line));
    lines.splice(end < 0 ? lines.length : end, 0, `${call} || exit`);
  }
  save(join(folder, hook), `${lines.join("\n")}\n`);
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

function withoutOurLine(script: string): string {
  return script
    .split(/(?<=\n)/)
    .filter((line) => !line.includes(marker))
    .join("");
}

function save(path: string, script: string): void {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode ?? 0o755;
  writeAtomically(path, Buffer.from(script, "latin1"), mode);
}
