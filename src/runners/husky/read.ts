// Finds and reads a project's husky hooks: a folder of scripts, or the config of husky 4 and older.
import { gitHooks, hookInfo } from "../../git/hooks.js";
import { isSamplePath, searchPackageScripts } from "../../project/manifests.js";
import type { Project } from "../../project/project.js";
import { resolveFolder } from "../../shell/package-scripts.js";
import { unique } from "../../system/collections.js";
import { parentFolder } from "../../text/paths.js";
import {
  hasHooks,
  readHookConfig,
  readHookFolder,
  type ActiveFolder,
  type ScriptRunner,
} from "../scripts/read.js";
import { husky, huskyLayout, loadsHusky } from "./runner.js";

/** Looks for husky's hooks in a folder that a package script names, then in a .husky folder. */
export function findHuskyFolder(project: Project): ActiveFolder | undefined {
  const call = /(?:cd (\S+) *&& *(?:\S+ )*?)?\bhusky(?: install)? +(?!install\b)([\w.][\w./-]*)/;
  const named = searchPackageScripts(project, call).map(({ folder, match }) =>
    resolveFolder(resolveFolder(folder, match[1] ?? "."), match[2] ?? ""),
  );
  const usual = gitHooks
    .flatMap((hook) => project.named(hook))
    .map(parentFolder)
    .filter((path) => /(^|\/)\.husky\/$/.test(path) && !isSamplePath(path));
  const path = unique([...named, ".husky/", ...usual]).find((candidate) =>
    hasHooks(project, candidate),
  );
  return path === undefined ? undefined : { path, isHusky: true };
}

/**
 * Husky 4 passes git's arguments and stdin in variables, which any script that the hook starts may
 * read.
 */
function withHuskyVariables(hook: string, line: string): string {
  if (hook === "pre-commit") return line;
  const input = hookInfo(hook)?.hasStdin ? ' HUSKY_GIT_STDIN="$(cat)"' : "";
  return `export HUSKY_GIT_PARAMS="$*"${input}\n${line}`;
}

export function readHuskyFolder(project: Project, folder: string): ScriptRunner {
  const { generated, dispatcher } = huskyLayout;
  const hasPrelude = gitHooks.some((hook) => loadsHusky(project.read(folder + hook) ?? ""));
  // Only husky 9 generates the dispatcher, and only its hooks do not load husky.sh.
  const isHusky9 = project.read(`${folder}${generated}/${dispatcher}`) !== undefined || !hasPrelude;
  const scripts = readHookFolder(project, folder, (text) => isHusky9 || loadsHusky(text));
  return { name: husky.name, path: folder.slice(0, -1), scripts, omitted: [] };
}

/** Up to version 4, husky took its hooks from a config. */
export function readHuskyConfig(project: Project): Promise<ScriptRunner | undefined> {
  return readHookConfig(project, {
    name: husky.name,
    fileNames: [
      ".huskyrc",
      ...["json", "yaml", "yml", "js", "cjs"].map((end) => `.huskyrc.${end}`),
      "husky.config.js",
      "husky.config.cjs",
    ],
    prefersManifest: true,
    hooksKey: "hooks",
    toScript: (hook, line, cwd) => ({ text: withHuskyVariables(hook, line), cwd }),
  });
}
