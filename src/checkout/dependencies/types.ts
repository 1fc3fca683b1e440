// Types and helpers for dependencies: the untracked files and folders, such as node_modules, that
// are linked or copied from the working tree into the checkout.
import { join } from "node:path";
import { foldersAbove } from "../../text/paths.js";

export interface Dependency {
  /** The path in the checkout, relative to its root. */
  path: string;
  /** The absolute path of the original. */
  source: string;
  /** For a package that is copied out of pnpm's store: the folder with its dependencies. */
  siblings?: string;
}

export interface Dependencies {
  linked: Dependency[];
  copied: Dependency[];
  /** Yarn's Plug'n'Play files, which are rewritten for the checkout. */
  rewritten: Dependency[];
  /** The linked or copied dependencies that are Python virtual environments. */
  environments: Dependency[];
}

export function listDependencyPaths({ linked, copied, rewritten }: Dependencies): string[] {
  return [...linked, ...copied, ...rewritten].map(({ path }) => path);
}

export function dependencyAt(root: string, path: string): Dependency {
  return { path, source: join(root, path) };
}

/** Drops the paths that are a dependency or are inside one. */
export function withoutDependencies(paths: string[], dependencyPaths: string[]): string[] {
  const known = new Set(dependencyPaths);
  return paths.filter(
    (path) => !foldersAbove(`${path}/_`).some((folder) => known.has(folder.slice(0, -1))),
  );
}
