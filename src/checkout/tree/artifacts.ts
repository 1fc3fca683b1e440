// Classifies the artifacts (untracked files) that earlier runs left in the checkout. A cache stays,
// since its tool validates it, build output may be stale and is left to saved-builds.ts, and everything
// else is deleted.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { unique } from "../../system/collections.js";
import { diskPath, listFolder, readIfPresent, removeTree, readStats } from "../../system/files.js";
import { baseName, isAtOrBelow } from "../../text/paths.js";
import { artifactRules, stateRules } from "../../tools/registry.js";
import { isBuildInfo, outputsInBuildInfo } from "../../tools/tsc.js";

export interface Artifacts {
  folder: string;
  /** The untracked files and folders. A folder that is wholly untracked is listed as one path. */
  paths: string[];
  dependencyPaths: string[];
  /** Which caches stay. `robust` leaves out the tools' `fragileCaches`. */
  keptCaches: "all" | "robust" | "none";
}

/** The artifacts that are build output or a tool's state, and can be moved away whole. */
export function findBuilds(artifacts: Artifacts): string[] {
  const { folder, paths, dependencyPaths } = artifacts;
  function search(path: string): string[] {
    const stats = readStats(join(folder, path));
    if (!stats || dependencyPaths.includes(path)) return [];
    if (isBuild(folder, path)) return holdsDependency(artifacts, path) ? [] : [path];
    if (stats.isFile() && isBuildInfo(path)) {
      const outputs = readTypeScriptOutputs(folder, path) ?? [];
      const isWhole = (output: string): boolean =>
        paths.some((other) => isAtOrBelow(output, other)) &&
        !holdsDependency(artifacts, output) &&
        existsSync(join(folder, output));
      return outputs.length > 0 && outputs.every(isWhole) ? [...outputs, path] : [];
    }
    if (!stats.isDirectory() || isCache(artifacts, path)) return [];
    return listFolder(join(folder, path)).flatMap((name) => search(`${path}/${name}`));
  }
  const found = unique(paths.flatMap(search));
  return found.filter((path) => !found.some((other) => path.startsWith(`${other}/`)));
}

/**
 * Deletes every artifact that is not a cache. Returns the remaining caches that have a
 * CACHEDIR.TAG, and whether anything was deleted that a build may have written.
 */
export function removeAllButCaches(artifacts: Artifacts): {
  tagged: string[];
  hasRemoved: boolean;
} {
  const { folder, dependencyPaths } = artifacts;
  const [tagged, removed]: [string[], string[]] = [[], []];
  function prune(path: string): void {
    const file = join(folder, path);
    const stats = readStats(file);
    if (!stats || dependencyPaths.includes(path)) return;
    const isWhole = isBuild(folder, path) && !holdsDependency(artifacts, path);
    if (!isWhole && isCache(artifacts, path)) {
      if (hasCacheDirTag(file)) tagged.push(file);
      return;
    }
    // A read-only folder is deleted whole, without searching it for caches.
    if (!isWhole && stats.isDirectory() && stats.mode & 0o200) {
      for (const name of listFolder(file)) prune(`${path}/${name}`);
      // Even an empty folder can be imported, as a Python namespace package.
      if (listFolder(file).length > 0) return;
    }
    removeTree(file);
    removed.push(path);
  }
  artifacts.paths.forEach(prune);
  return { tagged, hasRemoved: removed.some((path) => !/__pycache__|Cargo\.lock$/.test(path)) };
}

/**
 * Finds tsc's build info files in the checkout's own caches in node_modules, which git does not
 * list.
 */
export function findBuildInfoInModules(folder: string, dependencyPaths: string[]): string[] {
  const search = (path: string, depth: number): string[] =>
    isBuildInfo(path)
      ? [path]
      : depth > 0
        ? listFolder(join(folder, path))
            .slice(0, 100)
            .flatMap((name) => search(`${path}/${name}`, depth - 1))
        : [];
  return dependencyPaths
    .filter((path) => baseName(path) === "node_modules")
    .flatMap((path) => [".cache", ".tmp"].flatMap((name) => search(`${path}/${name}`, 3)));
}

function hasCacheDirTag(folder: string): boolean {
  return existsSync(join(folder, "CACHEDIR.TAG"));
}

function holdsDependency({ dependencyPaths }: Artifacts, path: string): boolean {
  return dependencyPaths.some((other) => isAtOrBelow(other, path));
}

/** A name such as "cache" proves nothing: a script may keep any stale output there. */
function isCache({ folder, keptCaches }: Artifacts, path: string): boolean {
  const isFragile = artifactRules.some(({ fragileCaches }) =>
    fragileCaches?.includes(baseName(path)),
  );
  if (keptCaches === "none" || (keptCaches === "robust" && isFragile)) return false;
  const [parent = "", name = ""] = `/${path}`.split("/").slice(-2);
  if (parent === "__pycache__") return isCurrentBytecode(join(folder, path));
  if (isBuildInfo(name)) return readTypeScriptOutputs(folder, path) === undefined;
  return (
    hasCacheDirTag(join(folder, path)) ||
    artifactRules.some(({ caches }) => caches?.some((cache) => `/${path}`.endsWith(`/${cache}`)))
  );
}

/** Python compares modification times in whole seconds, and so can miss an edit to the source. */
function isCurrentBytecode(file: string): boolean {
  const source = readStats(join(dirname(file), "..", basename(file).replace(/\..*/s, ".py")));
  return source !== undefined && source.ctimeMs < (readStats(file)?.mtimeMs ?? 0);
}

function isBuild(folder: string, path: string): boolean {
  const name = baseName(path);
  if (artifactRules.some(({ builds }) => builds?.includes(name))) return true;
  if (stateRules.some(({ names }) => names.includes(name))) return true;
  const entries = listFolder(join(folder, path));
  return artifactRules.some((rules) => rules.isBuildFolder?.(name, entries));
}

function readTypeScriptOutputs(folder: string, path: string): string[] | undefined {
  const text = readIfPresent(diskPath(folder, path))?.toString() ?? "";
  return outputsInBuildInfo(path, text, (output) => existsSync(join(folder, output)));
}
