import { join } from "node:path";
import { foldersAbove } from "../../text/names.js";

export interface Dependency {
  /** From the top of the checkout. */
  path: string;
  /** Where it is on disk. */
  source: string;
  /** For a package that is copied out of pnpm's store: the folder with its dependencies. */
  siblings?: string;
}

export interface Dependencies {
  linked: Dependency[];
  copied: Dependency[];
  /** Yarn's Plug'n'Play files, which are rewritten for the checkout. */
  rewritten: Dependency[];
  /** Those of the linked ones that are Python environments. */
  environments: Dependency[];
}

export function listDependencyPaths({ linked, copied, rewritten }: Dependencies): string[] {
  return [...linked, ...copied, ...rewritten].map(({ path }) => path);
}

export function dependencyAt(root: string, path: string): Dependency {
  return { path, source: join(root, path) };
}

/** Those of the paths that are more than what the working tree supplies. */
export function withoutDependencies(paths: string[], dependencyPaths: string[]): string[] {
  const known = new Set(dependencyPaths);
  return paths.filter(
    (path) => !foldersAbove(`${path}/_`).some((folder) => known.has(folder.slice(0, -1))),
  );
}
