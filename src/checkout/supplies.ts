// What tasks get from the working tree besides the snapshot.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../git/repository.js";
import type { Tree } from "../git/tree.js";
import type { Policy } from "../policy/types.js";
import { isTrackedFile } from "../snapshot/types.js";
import { once } from "../system/collections.js";
import { foldersAbove, isAtOrBelow } from "../text/names.js";
import { findIgnoredDependencies } from "./dependencies/ignored.js";
import { findModulesAbove, findSetupPackages } from "./dependencies/node.js";
import { findEnvironments, isEnvironment } from "./dependencies/python.js";

export interface Supply {
  /** From the top of the checkout. */
  path: string;
  /** Where it is on disk. */
  source: string;
  /** For a package that is copied out of pnpm's store: the folder with its dependencies. */
  siblings?: string;
}

export interface Supplies {
  linked: Supply[];
  copied: Supply[];
  /** Yarn's Plug'n'Play files, which are rewritten for the checkout. */
  rewritten: Supply[];
  /** Those of the linked ones that are Python environments. */
  environments: Supply[];
}

export async function findSupplies(
  repository: Repository,
  tree: Tree,
  { link, copy }: Pick<Policy, "link" | "copy">,
): Promise<Supplies> {
  const { root } = repository;
  if (root === undefined) return { linked: [], copied: [], rewritten: [], environments: [] };
  const folders = once(() => tree.folders());
  const named = findNamed(root, folders, link);
  // An empty list asks for the snapshot and nothing else.
  const isSearching = link.length > 0;
  const ignored = isSearching
    ? await findIgnoredDependencies({ ...repository, root }, tree)
    : undefined;
  const found = isSearching ? findEnvironments(root, tree, folders) : [];
  const above = link.includes("node_modules") ? findModulesAbove(root) : [];

  const copied = outermost(tree, [
    ...findNamed(root, folders, copy),
    ...(ignored?.copied ?? []),
    ...findSetupPackages(root, tree, named),
  ]);
  const linked = outermost(tree, [...named, ...(ignored?.linked ?? []), ...found, ...above]).filter(
    ({ path }) => !copied.some((other) => isAtOrBelow(path, other.path)),
  );
  const environments = [...linked, ...copied].filter(({ source }) => isEnvironment(source));
  return { linked, copied, rewritten: ignored?.rewritten ?? [], environments };
}

export function suppliedPaths({ linked, copied, rewritten }: Supplies): string[] {
  return [...linked, ...copied, ...rewritten].map(({ path }) => path);
}

export function supplyAt(root: string, path: string): Supply {
  return { path, source: join(root, path) };
}

/** A name counts in every tracked folder, and a path from the root. */
function findNamed(root: string, folders: () => string[], entries: string[]): Supply[] {
  return entries
    .flatMap((entry) =>
      entry.includes("/") ? entry.replace(/^\//, "") : folders().map((folder) => folder + entry),
    )
    .filter((path) => existsSync(`${root}/${path}`))
    .map((path) => supplyAt(root, path));
}

/** What lies below another one, or below a tracked link, is reached through that. */
function outermost(tree: Tree, supplies: Supply[]): Supply[] {
  const byPath = new Map(supplies.toReversed().map((supply) => [supply.path, supply]));
  const isCovered = (path: string): boolean =>
    foldersAbove(path).some(
      (folder) => byPath.has(folder.slice(0, -1)) || isTrackedFile(tree, folder.slice(0, -1)),
    );
  return [...byPath.values()]
    .reverse()
    .filter(({ path }) => !isTrackedFile(tree, path) && !isCovered(path));
}
