// Refuses to install hooks that git would never run, or that could not start stagegate. These
// checks come before any change.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { isExecutable } from "../checkout/programs.js";
import type { HookName } from "../git/hooks.js";
import type { Repository } from "../git/repository.js";
import { huskyCommand } from "../runners/husky/runner.js";
import { quote } from "../shell/quote.js";
import { StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import { packageRoot } from "../system/package-root.js";
import { hasHuskyDispatcher, isHuskyScriptOverwritten } from "./husky.js";
import type { HookLocation } from "./location.js";

export function requireWorkingHooks(
  { cwd }: Repository,
  location: HookLocation,
  hooks: HookName[],
): void {
  const { kind, folder, gitFolder } = location;
  if (/\.zip[/\\]node_modules[/\\]/.test(packageRoot())) {
    throw new StagegateError(
      "Yarn keeps this package in a zip file, where a hook cannot start it",
      "Unpack it, then install again: yarn unplug stagegate",
    );
  }
  if (kind !== "husky") return;
  for (const hook of hooks) {
    const path = join(gitFolder, hook);
    const displayPath = relative(cwd, path);
    if (gitFolder !== folder && !existsSync(path) && !hasHuskyDispatcher(location)) {
      throw new StagegateError(
        `core.hooksPath names husky's folder, but there is no ${displayPath}, so git would run no hook`,
        `If you use husky, first run: ${huskyCommand(relative(cwd, folder))}\n` +
          "If it is gone, first run: git config --unset core.hooksPath",
      );
    }
    if (isHuskyScriptOverwritten(location, hook)) {
      throw new StagegateError(
        `${displayPath} is not husky's script, so git would not reach ${relative(cwd, join(folder, hook))}`,
        `If you use husky, first run: ${huskyCommand(relative(cwd, folder))}\n` +
          "If it is gone, run this and install the other tool again: git config --unset core.hooksPath",
      );
    }
    if (existsSync(path) && !isExecutable(path)) {
      throw new StagegateError(
        `${displayPath} is not executable, so git would skip it`,
        `Delete it, or first run: chmod +x ${quote(path)}`,
      );
    }
    const [firstLine = ""] = readIfPresent(path)?.toString().split("\n") ?? [];
    if (firstLine.startsWith("#!") && !/\b(ba|da|k|z)?sh\b/.test(firstLine)) {
      throw new StagegateError(
        `${displayPath} is not a shell script, so stagegate's line cannot be added to it`,
        "Move it to another file, and call that from a shell script of this name.",
      );
    }
  }
}
