// Sorts what earlier runs left in the checkout. A cache stays, since its tool checks what it takes
// from there. A build may be stale, and is for builds.ts to decide on. All else goes.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { unique } from "../../system/collections.js";
import { diskPath, namesIn, readIfPresent, removeTree, statsOf } from "../../system/files.js";
import { baseName, isAtOrBelow } from "../../text/names.js";
import { artifactRules } from "../../tools/registry.js";
import { isBuildInfo, outputsInBuildInfo } from "../../tools/tsc.js";

export interface Leftovers {
  folder: string;
  /** The untracked files and folders, each as high up as it goes. */
  paths: string[];
  supplied: string[];
  /**
   * Which caches stay. A folder that is only called "cache" may hold any output, and so is not
   * among the `known` ones.
   */
  trust: "all" | "known" | "none";
}

export function findBuilds(leftovers: Leftovers): string[] {
  const { folder, paths, supplied } = leftovers;
  function search(path: string): string[] {
    const stats = statsOf(join(folder, path));
    if (!stats || supplied.includes(path)) return [];
    if (isBuild(folder, path)) return holdsSupply(leftovers, path) ? [] : [path];
    if (stats.isFile() && isBuildInfo(path)) {
      const outputs = typeScriptOutputs(folder, path) ?? [];
      const isWhole = (output: string): boolean =>
        paths.some((other) => isAtOrBelow(output, other)) &&
        !holdsSupply(leftovers, output) &&
        existsSync(join(folder, output));
      return outputs.length > 0 && outputs.every(isWhole) ? [...outputs, path] : [];
    }
    if (!stats.isDirectory() || isCache(leftovers, path)) return [];
    return namesIn(join(folder, path)).flatMap((name) => search(`${path}/${name}`));
  }
  const found = unique(paths.flatMap(search));
  return found.filter((path) => !found.some((other) => path.startsWith(`${other}/`)));
}

/** Returns the tagged caches that stay, and whether anything went that a build may have written. */
export function removeAllButCaches(leftovers: Leftovers): {
  tagged: string[];
  hasRemoved: boolean;
} {
  const { folder, supplied } = leftovers;
  const [tagged, removed]: [string[], string[]] = [[], []];
  function prune(path: string): void {
    const file = join(folder, path);
    const stats = statsOf(file);
    if (!stats || supplied.includes(path)) return;
    const isWhole = isBuild(folder, path) && !holdsSupply(leftovers, path);
    if (!isWhole && isCache(leftovers, path)) {
      if (isTagged(file)) tagged.push(file);
      return;
    }
    // A folder that is read-only holds no cache that is worth the trouble.
    if (!isWhole && stats.isDirectory() && stats.mode & 0o200) {
      for (const name of namesIn(file)) prune(`${path}/${name}`);
      // Even an empty folder can be imported, as a Python namespace package.
      if (namesIn(file).length > 0) return;
    }
    removeTree(file);
    removed.push(path);
  }
  leftovers.paths.forEach(prune);
  return { tagged, hasRemoved: removed.some((path) => !/__pycache__|Cargo\.lock$/.test(path)) };
}

/** tsc's records in the checkout's own part of node_modules, which git does not list. */
export function recordsInModules(folder: string, supplied: string[]): string[] {
  const search = (path: string, depth: number): string[] =>
    isBuildInfo(path)
      ? [path]
      : depth > 0
        ? namesIn(join(folder, path))
            .slice(0, 100)
            .flatMap((name) => search(`${path}/${name}`, depth - 1))
        : [];
  return supplied
    .filter((path) => baseName(path) === "node_modules")
    .flatMap((path) => [".cache", ".tmp"].flatMap((name) => search(`${path}/${name}`, 3)));
}

function isTagged(folder: string): boolean {
  return existsSync(join(folder, "CACHEDIR.TAG"));
}

function holdsSupply({ supplied }: Leftovers, path: string): boolean {
  return supplied.some((other) => isAtOrBelow(other, path));
}

function isCache({ folder, paths, trust }: Leftovers, path: string): boolean {
  if (trust === "none") return false;
  const [parent = "", name = ""] = `/${path}`.split("/").slice(-2);
  if (parent === "__pycache__") return isCurrentBytecode(join(folder, path));
  if (name === "__pycache__") return false;
  if (isBuildInfo(name)) return typeScriptOutputs(folder, path) === undefined;
  if (isKnownCache(name) || isTagged(join(folder, path))) return true;
  // A hidden folder is some tool's own, as in .next/cache.
  if (name === "cache" && parent.startsWith(".")) return true;
  // dist/cache is more likely made from src/cache.
  const isWellPlaced = name === ".cache" || paths.includes(path) || ["tmp", "var"].includes(parent);
  return (
    isWellPlaced &&
    /(^|[-_.])caches?$/i.test(name) &&
    (trust === "all" || statsOf(join(folder, path))?.isFile() === true)
  );
}

/** Python compares times in whole seconds, and so can miss an edit. */
function isCurrentBytecode(file: string): boolean {
  const source = statsOf(join(dirname(file), "..", basename(file).replace(/\..*/s, ".py")));
  return source !== undefined && source.ctimeMs < (statsOf(file)?.mtimeMs ?? 0);
}

function isBuild(folder: string, path: string): boolean {
  const name = baseName(path);
  if (artifactRules.some(({ builds }) => builds?.includes(name))) return true;
  const entries = namesIn(join(folder, path));
  return artifactRules.some((rules) => rules.isBuildFolder?.(name, entries));
}

function isKnownCache(name: string): boolean {
  return (
    /^\.[\w.-]+cache$/i.test(name) ||
    artifactRules.some(({ caches }) => caches?.includes(name.toLowerCase()))
  );
}

function typeScriptOutputs(folder: string, path: string): string[] | undefined {
  const text = readIfPresent(diskPath(folder, path))?.toString() ?? "";
  return outputsInBuildInfo(path, text, (output) => existsSync(join(folder, output)));
}
