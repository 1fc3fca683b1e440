// The ways in which a project shows that it uses a tool, and how.
import { dependenciesOf } from "../../project/manifests.js";
import { splitWords } from "../../shell/words.js";
import { fieldAt, unique } from "../../system/collections.js";
import { readManifest, scriptsIn } from "../../text/manifest.js";
import { baseName, folderOf, foldersAbove } from "../../text/names.js";
import type { Site, Survey } from "../tool.js";

const recipes =
  /^((GNU)?[Mm]akefile|\.?[Jj]ustfile|Taskfile\.ya?ml|tox\.ini|pyproject\.toml|\.(gitlab-ci|travis)\.yml|\.(github\/workflows|circleci)\/[^/]+\.ya?ml|scripts\/(lint|check|format)[^/]*)$/;

export function filesNamed(survey: Survey, names: RegExp): string[] {
  return survey.paths.filter((path) => names.test(baseName(path)));
}

export function filesSaying(survey: Survey, names: RegExp, text: RegExp): string[] {
  return filesNamed(survey, names).filter((path) => text.test(survey.read(path) ?? ""));
}

export function manifestsWithKey(survey: Survey, key: string): string[] {
  return survey.named("package.json").filter((path) => key in readManifest(survey, path));
}

export function manifestsNeeding(survey: Survey, name: string): string[] {
  return survey.named("package.json").filter((path) => dependenciesOf(survey, path).includes(name));
}

/** Whether any package of the project depends on such a one. Shared configs have a package each. */
export function dependsOn(survey: Survey, names: RegExp): boolean {
  return survey
    .named("package.json")
    .some((path) => dependenciesOf(survey, path).some((name) => names.test(name)));
}

/** The folder itself, then those above it. */
export function foldersUpFrom(folder: string): string[] {
  return foldersAbove(`${folder}_`).reverse();
}

/** The nearest manifest, in this folder or above, that depends on the package. */
export function providerOf({ survey, folder }: Site, name: string): string | undefined {
  return foldersUpFrom(folder)
    .map((above) => `${above}package.json`)
    .find((path) => dependenciesOf(survey, path).includes(name));
}

/** Goes by the installed version, or else the lowest that is asked for. An unknown one is taken as new. */
export function isAtLeast(site: Site, name: string, major: number, minor = 0): boolean {
  const { survey, folder } = site;
  const provider = providerOf(site, name);
  const manifest = provider ? readManifest(survey, provider) : {};
  const version = [
    ...foldersUpFrom(folder).map(
      (above) => readManifest(survey, `${above}node_modules/${name}/package.json`).version,
    ),
    fieldAt(manifest, "devDependencies", name),
    fieldAt(manifest, "dependencies", name),
  ].find((text) => typeof text === "string");
  const [, first, second = 0] = /^[\^~>= v]*(\d+)(?:\.(\d+))?/.exec(version ?? "") ?? [];
  return first === undefined || (Number(first) - major || Number(second) - minor) >= 0;
}

/** The files at the top of a folder, and in its CI, that hold command lines. */
export function recipesIn(survey: Survey, folder: string): string[] {
  return survey.paths.filter(
    (path) => path.startsWith(folder) && recipes.test(path.slice(folder.length)),
  );
}

/** The arguments of each call of a program in this folder's scripts, Makefile and the like. */
export function callsIn(survey: Survey, folder: string, program: string): string[][] {
  const call = new RegExp(String.raw`(?:^|[\s;&|/@])${program}[ \t]+([^\n;&|#]*)`, "g");
  const lines = [
    ...Object.values(scriptsIn(`${folder}package.json`, survey)),
    ...recipesIn(survey, folder).flatMap((path) =>
      // A line of TOML or YAML may have the whole command in quotes.
      (survey.read(path) ?? "").split("\n").map((line) => line.replace(/[=:] "(.*)"\s*$/, " $1")),
    ),
  ];
  return lines
    .filter((line) => !/^\s*(#|-? *name:)|\b(install|add)\b/.test(line))
    .flatMap((line) => Array.from(line.matchAll(call), ([, rest = ""]) => splitWords(rest)));
}

/** Those of the nearest folder that has any. */
export function callsOf({ survey, folder }: Site, program: string): string[][] {
  return (
    foldersUpFrom(folder)
      .map((above) => callsIn(survey, above, program))
      .find((calls) => calls.length > 0) ?? []
  );
}

/** Options that change the verdict, where the project's own calls give them. */
export function givenOptions(site: Site, program: string, options: RegExp): string[] {
  return optionsAmong(callsOf(site, program), options);
}

/** Options that name a file of settings. A path holds only in the folder of the call. */
export function givenPaths({ survey, folder }: Site, program: string, names: RegExp): string[] {
  const options = new RegExp(String.raw`(?:${names.source})[= ][\w@./-]+`);
  // One is read anyway, and the other covers nothing that is committed.
  const isNeedless = /^--ignore-path.(\.(prettier|eslint)ignore|.*\.gitignore)$/;
  const given = optionsAmong(callsIn(survey, folder, program), options);
  return given.every((option) => isNeedless.test(option)) ? [] : given;
}

function optionsAmong(calls: string[][], options: RegExp): string[] {
  const pattern = new RegExp(`(?<= )(?:${options.source})(?= )`, "g");
  const found = calls.map((words) => ` ${words.join(" ")} `.match(pattern));
  return unique(found.find((matches) => matches !== null) ?? []);
}

/** The file that shows the named tool in use, in this folder or the nearest above it. */
export function nearestSign({ survey, folder }: Site, tool: string): string | undefined {
  const signs = survey.signsOf(tool);
  return foldersUpFrom(folder).flatMap((above) =>
    signs.filter((path) => folderOf(path) === above),
  )[0];
}
