// Reads which projects and files a tsconfig.json stands for.
import { posix } from "node:path";
import { fieldAt } from "../../system/collections.js";
import { folderOf } from "../../text/names.js";
import type { Survey } from "../tool.js";
import { foldersUpFrom } from "./detect.js";

/** This config, and all that its references lead to. */
export function projectsOf(survey: Survey, config: string): Set<string> {
  const found = new Set([config]);
  for (const path of found) {
    const references = fieldAt(survey.readJson(path), "references");
    for (const reference of Array.isArray(references) ? references : []) {
      const target = fieldAt(reference, "path");
      if (typeof target !== "string") continue;
      found.add(
        posix.join(folderOf(path), target, target.endsWith(".json") ? "" : "tsconfig.json"),
      );
    }
  }
  return found;
}

/** This config, and all that it extends. */
export function basesOf(survey: Survey, config: string): Set<string> {
  const found = new Set([config]);
  for (const path of found) {
    const folder = folderOf(path);
    for (const name of textsAt(survey, path, "extends")) {
      const starts = name.startsWith(".")
        ? [folder]
        : foldersUpFrom(folder).map((above) => `${above}node_modules`);
      const base = starts
        .flatMap((start) =>
          ["", ".json", "/tsconfig.json"].map((end) => posix.join(start, name + end)),
        )
        .find((one) => one.endsWith(".json") && survey.read(one) !== undefined);
      if (base) found.add(base);
    }
  }
  return found;
}

/** The globs of a project's files, from the root. */
export function includedBy(survey: Survey, config: string): string[] {
  const chain = [...basesOf(survey, config)];
  return ["include", "files"]
    .flatMap((key) => {
      const owner = chain.find((path) => textsAt(survey, path, key).length > 0) ?? config;
      return textsAt(survey, owner, key).map((glob) =>
        glob.startsWith("${configDir}")
          ? posix.join(folderOf(config), ".", glob.slice("${configDir}".length + 1))
          : posix.join(folderOf(owner), glob),
      );
    })
    .map((glob) => glob.replace(/\/$/, "").replace(/^\.$/, "**/*"))
    .filter((glob) => !glob.startsWith(".."));
}

function textsAt(survey: Survey, config: string, key: string): string[] {
  return [fieldAt(survey.readJson(config), key)].flat().filter((item) => typeof item === "string");
}

/** It is gone, or only holds settings for others to extend. */
export function isEmpty(survey: Survey, path: string): boolean {
  const config = survey.readJson(path);
  const lists = ["files", "include", "references"]
    .map((key) => fieldAt(config, key))
    .filter((list) => Array.isArray(list));
  const namesFiles = ["files", "include"].some((key) => fieldAt(config, key) !== undefined);
  return survey.read(path) === undefined || (namesFiles && lists.flat().length === 0);
}
