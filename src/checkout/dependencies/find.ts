// Finds the untracked dependencies that tasks need from the working tree, such as node_modules, and
// decides which are linked into the checkout and which are copied.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Repository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import type { Policy } from "../../policy/types.js";
import { isTrackedFile } from "../../snapshot/types.js";
import { once } from "../../system/collections.js";
import { foldersAbove, isAtOrBelow } from "../../text/paths.js";
import { findIgnoredDependencies } from "./ignored.js";
import { findModulesAbove, findSetupPackages } from "./node.js";
import { findPythonEnvironments, isPythonEnvironment } from "./python.js";
import { dependencyAt, type Dependencies, type Dependency } from "./types.js";

export async function findDependencies(
  repository: Repository,
  tree: Tree,
  { link, copy }: Pick<Policy, "link" | "copy">,
): Promise<Dependencies> {
  const { root } = repository;
  if (root === undefined) return { linked: [], copied: [], rewritten: [], environments: [] };
  const folders = once(() => tree.folders());
  const named = findNamed(root, folders, link);
  // An empty `link` list turns the automatic search off.
  const isSearching = link.length > 0;
  const ignored = isSearching
    ? await findIgnoredDependencies({ ...repository, root }, tree)
    : undefined;
  const found = isSearching ? findPythonEnvironments(root, tree, folders) : [];
  const above = link.includes("node_modules") ? findModulesAbove(root) : [];

  const copied = keepOutermost(tree, [
    ...findNamed(root, folders, copy),
    ...(ignored?.copied ?? []),
    ...findSetupPackages(root, tree, named),
  ]);
  const linked = keepOutermost(tree, [
    ...named,
    ...(ignored?.linked ?? []),
    ...found,
    ...above,
  ]).filter(({ path }) => !copied.some((other) => isAtOrBelow(path, other.path)));
  const environments = [...linked, ...copied].filter(({ source }) => isPythonEnvironment(source));
  return { linked, copied, rewritten: ignored?.rewritten ?? [], environments };
}

/**
 * Resolves `link` or `copy` entries. A bare name is looked for in every tracked folder, and a path
 * is relative to the root.
 */
function findNamed(root: string, folders: () => string[], entries: string[]): Dependency[] {
  return (
    entries
      .flatMap((entry) =>
        entry.includes("/") ? entry.replace(/^\//, "") : folders().map((folder) => folder + entry),
      )
      // By way of `../`, a path could lead back into the working tree, and so to the checkout itself.
      .filter((path) => existsSync(`${root}/${path}`) && !isAtOrBelow(path, `../${basename(root)}`))
      .map((path) => dependencyAt(root, path))
  );
}

/**
 * Drops duplicates, tracked files, and dependencies below another dependency or a tracked link,
 * through which they are already reachable.
 */
function keepOutermost(tree: Tree, dependencies: Dependency[]): Dependency[] {
  const byPath = new Map(
    dependencies.toReversed().map((dependency) => [dependency.path, dependency]),
  );
  const isCovered = (path: string): boolean =>
    foldersAbove(path).some(
      (folder) => byPath.has(folder.slice(0, -1)) || isTrackedFile(tree, folder.slice(0, -1)),
    );
  return [...byPath.values()]
    .reverse()
    .filter(({ path }) => !isTrackedFile(tree, path) && !isCovered(path));
}
