import { posix } from "node:path";
import { fieldAt } from "../../system/collections.js";
import { folderOf } from "../../text/names.js";
import { ofKinds } from "../globs.js";
import { isAtLeast, providerOf, readJson } from "../signs.js";
import type { Survey, Tool } from "../types.js";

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
    const checksScripts = projects.some((path) =>
      ["allowJs", "checkJs"].some((key) => fieldAt(readJson(survey, path), "compilerOptions", key)),
    );
    return {
      does: "checks the types of the whole project",
      program: isVue ? "vue-tsc" : "tsc",
      // --noEmit follows no references, so beside `files: []` it would pass anything.
      options: [projects.length > 1 ? "--build" : "--noEmit", "--pretty false"],
      files: [
        ...ofKinds("ts,tsx,mts,cts", checksScripts && "js,jsx,mjs,cjs", isVue && "vue"),
        "tsconfig*.json",
      ],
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

/** It is gone, or only holds settings for others to extend. */
function isEmpty(survey: Survey, path: string): boolean {
  const config = readJson(survey, path);
  const lists = ["files", "include", "references"]
    .map((key) => fieldAt(config, key))
    .filter((list) => Array.isArray(list));
  const namesFiles = ["files", "include"].some((key) => fieldAt(config, key) !== undefined);
  return survey.read(path) === undefined || (namesFiles && lists.flat().length === 0);
}
