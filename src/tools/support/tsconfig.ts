// Reads a tsconfig.json: the projects that it references, the configs that it extends, and the
// files that it includes.
import { posix } from "node:path";
import { fieldAt } from "../../system/collections.js";
import { parentFolder } from "../../text/paths.js";
import type { ScannedProject } from "../types.js";
import { foldersUpFrom } from "./detect.js";

/** This config, and all that its references lead to. */
export function referencedConfigs(project: ScannedProject, config: string): Set<string> {
  const found = new Set([config]);
  for (const path of found) {
    const references = fieldAt(project.readJson(path), "references");
    for (const reference of Array.isArray(references) ? references : []) {
      const target = fieldAt(reference, "path");
      if (typeof target !== "string") continue;
      found.add(
        posix.join(parentFolder(path), target, target.endsWith(".json") ? "" : "tsconfig.json"),
      );
    }
  }
  return found;
}

/** This config, and all that it extends. */
export function extendedConfigs(project: ScannedProject, config: string): Set<string> {
  const found = new Set([config]);
  for (const path of found) {
    const folder = parentFolder(path);
    for (const name of textsAt(project, path, "extends")) {
      const starts = name.startsWith(".")
        ? [folder]
        : foldersUpFrom(folder).map((above) => `${above}node_modules`);
      const base = starts
        .flatMap((start) =>
          ["", ".json", "/tsconfig.json"].map((end) => posix.join(start, name + end)),
        )
        .find((candidate) => candidate.endsWith(".json") && project.read(candidate) !== undefined);
      if (base) found.add(base);
    }
  }
  return found;
}

/** The globs of a project's files, from the root. */
export function includedGlobs(project: ScannedProject, config: string): string[] {
  const chain = [...extendedConfigs(project, config)];
  return ["include", "files"]
    .flatMap((key) => {
      const owner = chain.find((path) => textsAt(project, path, key).length > 0) ?? config;
      return textsAt(project, owner, key).map((glob) =>
        glob.startsWith("${configDir}")
          ? posix.join(parentFolder(config), ".", glob.slice("${configDir}".length + 1))
          : posix.join(parentFolder(owner), glob),
      );
    })
    .map((glob) => glob.replace(/\/$/, "").replace(/^\.$/, "**/*"))
    .filter((glob) => !glob.startsWith(".."));
}

function textsAt(project: ScannedProject, config: string, key: string): string[] {
  return [fieldAt(project.readJson(config), key)].flat().filter((item) => typeof item === "string");
}

/**
 * Whether the config is missing, or lists no files and only holds settings for others to extend.
 */
export function isEmptyConfig(project: ScannedProject, path: string): boolean {
  const config = project.readJson(path);
  const lists = ["files", "include", "references"]
    .map((key) => fieldAt(config, key))
    .filter((list) => Array.isArray(list));
  const namesFiles = ["files", "include"].some((key) => fieldAt(config, key) !== undefined);
  return project.read(path) === undefined || (namesFiles && lists.flat().length === 0);
}
