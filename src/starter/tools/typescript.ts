import { posix } from "node:path";
import { fieldAt, unique } from "../../system/collections.js";
import { folderOf } from "../../text/names.js";
import { matchAny } from "../../text/patterns.js";
import { ofKinds, within } from "../globs.js";
import { foldersUpFrom, isAtLeast, providerOf, readJson } from "../signs.js";
import type { Site, Survey, Tool } from "../types.js";

export const tsc: Tool = {
  name: "tsc",
  title: "TypeScript",
  package: "typescript",
  signs(survey) {
    const configs = survey.named("tsconfig.json").filter((path) => !isEmpty(survey, path));
    // A build from further up also checks the projects that depend on the changed one.
    const built = configs.flatMap((path) =>
      [...projectsOf(survey, path)].filter((one) => one !== path && one.startsWith(folderOf(path))),
    );
    return configs.filter((path) => !built.includes(path));
  },
  draft(site) {
    const { survey, folder, sign } = site;
    const isVue =
      providerOf(site, "vue-tsc") !== undefined &&
      survey.paths.some((path) => path.startsWith(folder) && path.endsWith(".vue"));
    const projects = [...projectsOf(survey, sign)];
    const checksScripts = projects
      .flatMap((path) => [...basesOf(survey, path)])
      .some((path) =>
        ["allowJs", "checkJs"].some((key) =>
          fieldAt(readJson(survey, path), "compilerOptions", key),
        ),
      );
    // JSON is its settings, and may be imported.
    const files = ofKinds(
      "ts,tsx,mts,cts",
      checksScripts && "js,jsx,mjs,cjs",
      isVue && "vue",
      "json",
    );
    return {
      does: "checks the types of the whole project",
      program: isVue ? "vue-tsc" : "tsc",
      // --noEmit follows no references, so beside `files: []` it would pass anything.
      options: [projects.length > 1 ? "--build" : "--noEmit", "--pretty false"],
      files,
      covers: nestedIn(site),
      reads: unique(projects.flatMap((path) => includedBy(survey, path)))
        .filter((glob) => !`${glob}/`.startsWith(folder))
        // To tsc, a last part without a dot or a wildcard is a folder.
        .flatMap((glob) => (/[.*?][^/]*$/.test(glob) ? [`/${glob}`] : within([`${glob}/`], files)))
        .filter((glob) => survey.paths.some(matchAny([glob]))),
      format: "lines",
      // Earlier builds stop at the first project with an error, so an old one would hide the new.
      ...((projects.length === 1 || isAtLeast(site, "typescript", 5, 6)) && { existing: "warn" }),
      cache: true,
      isRooted: true,
    };
  },
};

/** This config, and all that its references lead to. */
function projectsOf(survey: Survey, config: string): Set<string> {
  const found = new Set([config]);
  for (const path of found) {
    const references = fieldAt(readJson(survey, path), "references");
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
function basesOf(survey: Survey, config: string): Set<string> {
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
function includedBy(survey: Survey, config: string): string[] {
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

/** A project takes in the files below it, whether or not they have a config of their own. */
function nestedIn({ survey, folder }: Site): string[] {
  const packages = survey.named("package.json").map(folderOf);
  const isBelow = (one: string): boolean => one !== folder && one.startsWith(folder);
  return tsc
    .signs(survey)
    .map(folderOf)
    .filter((one) => isBelow(one) && !packages.some((top) => isBelow(top) && one.startsWith(top)));
}

function textsAt(survey: Survey, config: string, key: string): string[] {
  return [fieldAt(readJson(survey, config), key)].flat().filter((item) => typeof item === "string");
}

/** It is gone, or only holds settings for others to extend. */
function isEmpty(survey: Survey, path: string): boolean {
  const config = readJson(survey, path);
  const lists = ["files", "include", "references"]
    .map((key) => fieldAt(config, key))
    .filter((list) => Array.isArray(list));
  const namesFiles = ["files", "include"].some((key) => fieldAt(config, key) !== undefined);
  return survey.read(path) === undefined || (namesFiles && lists.flat().length === 0);
}
