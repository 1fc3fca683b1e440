import { join } from "node:path";
import { foldersAbove } from "../../text/names.js";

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

export function suppliedPaths({ linked, copied, rewritten }: Supplies): string[] {
  return [...linked, ...copied, ...rewritten].map(({ path }) => path);
}

export function supplyAt(root: string, path: string): Supply {
  return { path, source: join(root, path) };
}

/** Those of the paths that are more than what the working tree supplies. */
export function withoutSupplied(paths: string[], supplied: string[]): string[] {
  const known = new Set(supplied);
  return paths.filter(
    (path) => !foldersAbove(`${path}/_`).some((folder) => known.has(folder.slice(0, -1))),
  );
}
