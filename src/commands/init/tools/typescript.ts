import { fieldAt, unique } from "../../../system/collections.js";
import { folderOf } from "../../../text/names.js";
import { matchAny } from "../../../text/patterns.js";
import { ofKinds, within } from "../globs.js";
import { isAtLeast, providerOf, readJson } from "../signs.js";
import { basesOf, includedBy, isEmpty, projectsOf } from "../tsconfig.js";
import type { Site, Tool } from "../types.js";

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

/** A project takes in the files below it, whether or not they have a config of their own. */
function nestedIn({ survey, folder }: Site): string[] {
  const foldersWith = (name: string): string[] =>
    survey
      .named(name)
      .map(folderOf)
      .filter((one) => one !== folder && one.startsWith(folder));
  const packages = foldersWith("package.json");
  const nested = foldersWith("tsconfig.json").filter(
    (one) => !packages.some((top) => one.startsWith(top)),
  );
  const signs = nested.length > 0 ? tsc.signs(survey) : [];
  return nested.filter((one) => signs.includes(`${one}tsconfig.json`));
}
