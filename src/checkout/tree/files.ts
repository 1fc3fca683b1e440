// Writes the snapshot's tracked files into the checkout, and removes untracked ones.
import { join } from "node:path";
import type { Progress } from "../../findings/progress.js";
import { duplicateIndex } from "../../git/index-update.js";
import {
  listFiles,
  privateTreeContext,
  removeUntracked,
  resetTo,
  writeFiles,
  type PrivateTree,
} from "../../git/private-tree.js";
import { withVariables } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { readStamp, readStats } from "../../system/files.js";
import type { Dependencies } from "../dependencies/types.js";
import type { RealRepoState } from "../repository/git-folder.js";
import type { CheckoutLayout } from "../state.js";
import { fillLfsFiles } from "./filters.js";
import { ignoresCase, writeCaseTwins } from "./letter-case.js";

/** The git operations on the checkout's files. */
export interface CheckoutFiles {
  context: PrivateTree;
  write(treeId: string): Promise<void>;
  /** Whether the disk holds another file in its place, whose name differs only in case. */
  isHidden(path: string): boolean;
  /** Removes the new files that no rule ignores. */
  clean(): Promise<void>;
}

export interface CheckoutFilesOptions {
  realRepo: Promise<RealRepoState>;
  filters: string[];
  /** Patterns for the paths that `clean` keeps although no rule ignores them. */
  kept: () => Promise<string[]>;
  /** Files that must be checked out, even outside the sparse-checkout cone. */
  wanted: string[];
  progress?: Progress;
}

export function createCheckoutFiles(
  { repository, scratch }: Session,
  { cacheFolder, folder, indexFile, cone }: CheckoutLayout,
  options: CheckoutFilesOptions,
): CheckoutFiles {
  const hasLfs = options.filters.includes("lfs");
  const base = withVariables(repository, hasLfs ? { GIT_LFS_SKIP_SMUDGE: "1" } : {});
  const context = privateTreeContext(base, folder, indexFile, cone !== undefined);
  const isCaseBlind = ignoresCase(cacheFolder);
  context.config.push(`core.ignoreCase=${isCaseBlind}`);
  let hidden = new Set<string>();
  return {
    context,
    isHidden: (path) => hidden.has(path),
    clean: async () => removeUntracked(context, scratch, await options.kept(), isCaseBlind),
    async write(treeId) {
      await resetTo(context, treeId, (share) => options.progress?.update(() => share));
      if (cone !== undefined) await writeFilesOutsideCone(context, options.wanted);
      if (isCaseBlind) hidden = await writeCaseTwins(context, options.wanted);
      if (hasLfs) await fillLfsFiles(context, await options.realRepo);
    },
  };
}

async function writeFilesOutsideCone(context: PrivateTree, wanted: string[]): Promise<void> {
  const absent = new Set(wanted.filter((path) => !readStats(join(context.cwd, path))));
  // A fix may have deleted a wanted file, so only those still in the index are written.
  if (absent.size > 0)
    await writeFiles(
      context,
      (await listFiles(context)).filter((path) => absent.has(path)),
    );
}

/**
 * Gives tasks their own copy of the index, so that their `git add` hides no change from stagegate.
 * Returns the copy's stamp.
 */
export function copyIndexForTasks({ folder, indexFile }: CheckoutLayout): string {
  duplicateIndex(indexFile, join(folder, ".git", "index"));
  return readStamp(join(folder, ".git", "index"));
}

/** A checkout that is up to date and ready for tasks. */
export interface PreparedCheckout {
  files: CheckoutFiles;
  treeId: string;
  realRepo: RealRepoState;
  dependencies: Dependencies;
  /** Patterns for the paths that cleaning keeps although no rule ignores them. */
  kept: string[];
  /** Environment variables for the git settings that are kept off the disk. */
  variables: Record<string, string>;
  /** True if an earlier run's checkout was updated, and false if a new one was made. */
  isReused: boolean;
}
