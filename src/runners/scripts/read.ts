// Reads hook scripts from a hooks folder, or from a config that has one command line for each hook.
import { posix } from "node:path";
import { gitHooks } from "../../git/hooks.js";
import { manifestPaths } from "../../project/manifests.js";
import type { Project } from "../../project/project.js";
import { fieldAt, isRecord } from "../../system/collections.js";
import { readManifest } from "../../text/package-json.js";
import { baseName, parentFolder } from "../../text/paths.js";
import { parseYamlDocument } from "../../text/yaml-document.js";
import { Unsupported } from "../conversion.js";

/** The folder in the working tree that git takes hooks from. Its path is relative to the root. */
export interface ActiveFolder {
  path: string;
  isHusky: boolean;
}

export function hasHooks(project: Project, folder: string): boolean {
  return gitHooks.some((hook) => project.read(folder + hook) !== undefined);
}

async function readData(project: Project, path: string): Promise<unknown> {
  const text = project.read(path) ?? "";
  if (!/\.[cm]?js$/.test(baseName(path))) return parseYamlDocument(path, Buffer.from(text)).data;
  const { readExport } = await import("../lint-staged/javascript-config.js");
  const data = readExport(text);
  if (!isRecord(data)) throw new Unsupported("its export cannot be read without running it");
  return data;
}

/** The scripts in a hooks folder. `stopsAtFailure` tells whether a script's text is run by `sh -e`. */
export function readHookFolder(
  project: Project,
  folder: string,
  stopsAtFailure: (text: string) => boolean,
): (HookScript & { readFrom: string })[] {
  return gitHooks.flatMap((hook) => {
    // If stagegate was installed into this folder, the original script has the .before-stagegate
    // name.
    const readFrom = [`${folder}${hook}.before-stagegate`, folder + hook].find(
      (name) => project.read(name) !== undefined,
    );
    const text = readFrom && project.read(readFrom)?.replaceAll("\r\n", "\n");
    if (!readFrom || !text || /^# stagegate-managed-/m.test(text)) return [];
    return {
      hook,
      text,
      readFrom,
      source: folder + hook,
      isFile: true,
      stopsAtFailure: stopsAtFailure(text),
      cwd: "",
    };
  });
}

/** A config that gives one command line for each hook, in a file or under `name` in package.json. */
export interface HookConfigFormat {
  name: string;
  fileNames: string[];
  /** Whether package.json takes precedence over the files. */
  prefersManifest?: boolean;
  /** The key that holds the hooks, if they are not at the top. */
  hooksKey?: string;
  /**
   * How a line is run. `folder` is the config's folder. By default it runs unchanged, at the root.
   */
  toScript?(hook: string, line: string, folder: string): Pick<HookScript, "text" | "cwd">;
}

export async function readHookConfig(
  project: Project,
  format: HookConfigFormat,
): Promise<ScriptRunner | undefined> {
  const { name, fileNames, prefersManifest, hooksKey } = format;
  for (const manifest of manifestPaths(project)) {
    const folder = parentFolder(manifest);
    const inline = readManifest(project, manifest)[name];
    const file = (typeof inline === "string" ? [inline] : fileNames)
      .map((fileName) => posix.join(folder, fileName))
      .find((path) => project.read(path) !== undefined);
    if (!file && !isRecord(inline)) continue;
    const path = file && !(prefersManifest && isRecord(inline)) ? file : manifest;
    try {
      const data = path === manifest ? inline : await readData(project, path);
      const hooks = hooksKey ? fieldAt(data, hooksKey) : data;
      const scripts = gitHooks.flatMap((hook): HookScript[] => {
        const line = fieldAt(hooks, hook);
        if (line && typeof line !== "string")
          throw new Unsupported(`its ${hook} is not a plain command`);
        if (typeof line !== "string") return [];
        const script = format.toScript?.(hook, line, folder) ?? { text: line, cwd: "" };
        return [
          { hook, ...script, source: `${path} (${hook})`, isFile: false, stopsAtFailure: false },
        ];
      });
      return { name, path, scripts, omitted: [] };
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      return { name, path, scripts: [], omitted: [`${path}: ${error.message}.`] };
    }
  }
  return undefined;
}

/** The script that another runner runs at one git hook. */
export interface HookScript {
  hook: string;
  text: string;
  /** Where the script is defined, for messages. */
  source: string;
  /** Whether the script is a file of its own, and not a line in a config. */
  isFile: boolean;
  /** Whether the runner runs the script with `sh -e`, whatever its first line says. */
  stopsAtFailure: boolean;
  /** The folder that the script runs in, from the root: empty, or ending in a slash. */
  cwd: string;
}

/** A runner whose hooks are plain scripts, with the scripts that it has in this project. */
export interface ScriptRunner {
  /** The runner's name in a policy's `replaces`. */
  name: string;
  /** The path of the runner's folder or config. */
  path: string;
  scripts: HookScript[];
  /** What could not be read, each as a sentence. */
  omitted: string[];
}
