// Reads the project's package.json files (manifests): their dependencies, scripts, lock files and
// package manager.
import { isRecord, unique } from "../system/collections.js";
import { readManifest, readScripts } from "../text/package-json.js";
import { parentFolder, foldersAbove } from "../text/paths.js";
import type { Project } from "./project.js";

export const nodeLockFiles = [
  "package-lock.json",
  "npm-shrinkwrap.json",
  "pnpm-lock.yaml",
  "yarn.lock",
  "bun.lock",
  "bun.lockb",
];

/**
 * Whether the path is in a folder of examples, tests or vendored code, whose configs are not the
 * project's own.
 */
export function isSamplePath(path: string): boolean {
  return /(^|\/)_*(node_modules|fixtures?|examples?|templates?|tests?|samples?|vendor)_*\//.test(
    path,
  );
}

/** The paths of the project's own package.json files, the shallowest first. */
export function manifestPaths(project: Project): string[] {
  return unique(["package.json", ...project.named("package.json")])
    .filter((path) => !isSamplePath(path) && project.read(path) !== undefined)
    .sort((left, right) => left.split("/").length - right.split("/").length);
}

/** The regular, dev and optional dependencies of the manifest at `path`. */
export function dependencyNames(project: Project, path: string): string[] {
  const manifest = readManifest(project, path);
  return ["dependencies", "devDependencies", "optionalDependencies"]
    .map((key) => manifest[key])
    .flatMap((list) => (isRecord(list) ? Object.keys(list) : []));
}

/** The first match of the expression in each script of each manifest. */
export function searchPackageScripts(
  project: Project,
  expression: RegExp,
): { folder: string; match: RegExpExecArray }[] {
  return manifestPaths(project).flatMap((path) =>
    Object.values(readScripts(path, project)).flatMap((line) => {
      const match = expression.exec(line);
      return match ? [{ folder: parentFolder(path), match }] : [];
    }),
  );
}

/** The tracked lock files beside the manifest, or else those of the nearest workspace above it. */
export function findLockFiles(project: Project, path: string): string[] {
  return (
    foldersAbove(path)
      .map((folder) =>
        nodeLockFiles
          .map((name) => folder + name)
          .filter((lockFile) => project.isTracked(lockFile)),
      )
      .findLast((found) => found.length > 0) ?? []
  );
}

export function detectPackageManager(
  project: Project,
  path: string,
): "npm" | "pnpm" | "yarn" | "bun" {
  const has = (name: string): boolean =>
    [parentFolder(path), ""].some((folder) => project.isTracked(folder + name));
  const named = String(readManifest(project, path).packageManager).split("@")[0];
  if (named === "pnpm" || has("pnpm-lock.yaml")) return "pnpm";
  if (named === "yarn" || has("yarn.lock")) return "yarn";
  return named === "bun" || has("bun.lock") || has("bun.lockb") ? "bun" : "npm";
}
