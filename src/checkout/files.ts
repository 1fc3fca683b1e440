import { basename, join } from "node:path";
import { duplicateIndex } from "../git/index-update.js";
import { privateTree, removeStrays, resetTo } from "../git/private-tree.js";
import type { GitContext } from "../git/run.js";
import type { Session } from "../git/session.js";
import type { CheckoutRequest } from "./request.js";

/** The checkout's files, and the steps that git takes on them. */
export interface Files {
  folder: string;
  indexFile: string;
  context: GitContext;
  /** Patterns of what stays though no rule ignores it. */
  kept: string[];
  /** Removes the new files that no rule ignores, and returns their names. */
  clean(): Promise<string[]>;
  write(tree: string): Promise<void>;
  /** Tasks get an index of their own, so that their `git add` hides no change from us. */
  shareIndex(): void;
}

export function filesAt(
  { repository, scratch }: Session,
  place: string,
  { link, progress }: CheckoutRequest,
): Files {
  // Some tools take the project's name from its folder.
  const folder = join(place, "tree", basename(repository.cwd) || "root");
  const indexFile = join(place, "index");
  const context = privateTree(repository, folder, indexFile);
  const kept = link.map((entry) => (entry.includes("/") ? entry.replace(/^\/?/, "/") : entry));
  return {
    folder,
    indexFile,
    context,
    kept,
    clean: () => removeStrays(context, scratch, kept),
    write: (tree) => resetTo(context, tree, (share) => progress?.update(() => share)),
    shareIndex: () => duplicateIndex(indexFile, join(folder, ".git", "index")),
  };
}
