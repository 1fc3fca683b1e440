// Helpers that detect whether a project uses a tool, in which version, and with which options.
import { dependencyNames } from "../../project/manifests.js";
import { splitWords } from "../../shell/words.js";
import { fieldAt } from "../../system/collections.js";
import { readManifest, readScripts } from "../../text/package-json.js";
import { baseName, parentFolder, foldersAbove } from "../../text/paths.js";
import type { ToolUsage, ScannedProject } from "../types.js";

const commandFiles =
  /^((GNU)?[Mm]akefile|\.?[Jj]ustfile|Taskfile\.ya?ml|tox\.ini|pyproject\.toml|\.(gitlab-ci|travis)\.yml|\.(github\/workflows|circleci)\/[^/]+\.ya?ml|scripts\/(lint|check|format)[^/]*)$/;

export function filesNamed(project: ScannedProject, names: RegExp): string[] {
  return project.paths.filter((path) => names.test(baseName(path)));
}

export function filesContaining(project: ScannedProject, names: RegExp, text: RegExp): string[] {
  return filesNamed(project, names).filter((path) => text.test(project.read(path) ?? ""));
}

export function manifestsWithKey(project: ScannedProject, key: string): string[] {
  return project.named("package.json").filter((path) => key in readManifest(project, path));
}

/** The package.json files that depend on the named package. */
export function manifestsDependingOn(project: ScannedProject, name: string): string[] {
  return project
    .named("package.json")
    .filter((path) => dependencyNames(project, path).includes(name));
}

/**
 * Whether any package.json of the project has a matching dependency. All count, since a shared
 * config has a package of its own.
 */
export function dependsOn(project: ScannedProject, names: RegExp): boolean {
  return project
    .named("package.json")
    .some((path) => dependencyNames(project, path).some((name) => names.test(name)));
}

/** The folder itself, then those above it. */
export function foldersUpFrom(folder: string): string[] {
  return foldersAbove(`${folder}_`).reverse();
}

/** The nearest manifest, in this folder or above, that depends on the package. */
export function findDependentManifest(
  { project, folder }: ToolUsage,
  name: string,
): string | undefined {
  return foldersUpFrom(folder)
    .map((above) => `${above}package.json`)
    .find((path) => dependencyNames(project, path).includes(name));
}

/**
 * Whether the package has at least this version. Uses the installed version, or else the lowest
 * that package.json allows. An unknown version counts as new enough.
 */
export function hasVersionAtLeast(
  usage: ToolUsage,
  name: string,
  major: number,
  minor = 0,
): boolean {
  const { project, folder } = usage;
  const manifestPath = findDependentManifest(usage, name);
  const manifest = manifestPath ? readManifest(project, manifestPath) : {};
  const version = [
    ...foldersUpFrom(folder).map(
      (above) => readManifest(project, `${above}node_modules/${name}/package.json`).version,
    ),
    fieldAt(manifest, "devDependencies", name),
    fieldAt(manifest, "dependencies", name),
  ].find((text) => typeof text === "string");
  const [, first, second = 0] = /^[\^~>= v]*(\d+)(?:\.(\d+))?/.exec(version ?? "") ?? [];
  return first === undefined || (Number(first) - major || Number(second) - minor) >= 0;
}

/** The folder's files that hold command lines: its Makefile, CI workflows and the like. */
export function commandFilesIn(project: ScannedProject, folder: string): string[] {
  return project.paths.filter(
    (path) => path.startsWith(folder) && commandFiles.test(path.slice(folder.length)),
  );
}

/** The arguments of each call of a program in this folder's scripts, Makefile and the like. */
export function callsIn(project: ScannedProject, folder: string, program: string): string[][] {
  const call = new RegExp(String.raw`(?:^|[\s;&|/@])${program}[ \t]+([^\n;&|#]*)`, "g");
  const lines = [
    ...Object.values(readScripts(`${folder}package.json`, project)),
    ...commandFilesIn(project, folder).flatMap((path) =>
      // A line of TOML or YAML may have the whole command in quotes.
      withMakeVariables(project.read(path) ?? "")
        .split("\n")
        .map((line) => line.replace(/[=:] "(.*)"\s*$/, " $1")),
    ),
  ];
  return lines
    .filter((line) => !/^\s*(#|-? *name:)|\b(install|add)\b/.test(line))
    .flatMap((line) => Array.from(line.matchAll(call), ([, rest = ""]) => splitWords(rest)));
}

/** Replaces each $(NAME) that the same Makefile sets. */
function withMakeVariables(text: string): string {
  const values = new Map(
    Array.from(text.matchAll(/^(\w+) *[:?]?= *(.*)$/gm), ([, name, value]) => [name, value]),
  );
  return text.replace(/\$\((\w+)\)/g, (whole, name: string) => values.get(name) ?? whole);
}

/** As `callsIn`, for the nearest folder at or above this one that calls the program. */
export function nearestCalls({ project, folder }: ToolUsage, program: string): string[][] {
  return (
    foldersUpFrom(folder)
      .map((above) => callsIn(project, above, program))
      .find((calls) => calls.length > 0) ?? []
  );
}

/** The file that shows the named tool in use, in this folder or the nearest above it. */
export function detectNearest({ project, folder }: ToolUsage, tool: string): string | undefined {
  const evidence = project.detectTool(tool);
  return foldersUpFrom(folder).flatMap((above) =>
    evidence.filter((path) => parentFolder(path) === above),
  )[0];
}
