import { join } from "node:path";
import type { Progress } from "../../findings/progress.js";
import { duplicateIndex } from "../../git/index-update.js";
import {
  listFiles,
  privateTree,
  removeUntracked,
  resetTo,
  writeFiles,
  type PrivateTree,
} from "../../git/private-tree.js";
import { withVariables } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { readStamp, readStats } from "../../system/files.js";
import type { Dependencies } from "../dependencies/types.js";
import type { Origin } from "../repository/git-folder.js";
import type { Layout } from "../state.js";
import { fillLfsFiles } from "./filters.js";

/** The checkout's tracked files, and the steps that git takes on them. */
export interface Files {
  context: PrivateTree;
  write(treeId: string): Promise<void>;
  /** Removes the new files that no rule ignores. */
  clean(): Promise<void>;
}

export interface Needs {
  origin: Promise<Origin>;
  filters: string[];
  /** Patterns of what stays though no rule ignores it. */
  kept: () => Promise<string[]>;
  /** Files that must be there, even outside the cone. */
  wanted: string[];
  progress?: Progress;
}

export function filesAt(
  { repository, scratch }: Session,
  { folder, indexFile, cone }: Layout,
  needs: Needs,
): Files {
  const hasLfs = needs.filters.includes("lfs");
  const base = withVariables(repository, hasLfs ? { GIT_LFS_SKIP_SMUDGE: "1" } : {});
  const context = privateTree(base, folder, indexFile, cone !== undefined);
  return {
    context,
    clean: async () => removeUntracked(context, scratch, await needs.kept()),
    async write(treeId) {
      await resetTo(context, treeId, (share) => needs.progress?.update(() => share));
      if (cone !== undefined) await widenCone(context, needs.wanted);
      if (hasLfs) await fillLfsFiles(context, await needs.origin);
    },
  };
}

async function widenCone(context: PrivateTree, wanted: string[]): Promise<void> {
  const absent = new Set(wanted.filter((path) => !readStats(join(context.cwd, path))));
  // A fix may have deleted one.
  if (absent.size > 0)
    await writeFiles(
      context,
      (await listFiles(context)).filter((path) => absent.has(path)),
    );
}

/** Tasks get an index of their own, so that their `git add` hides no change from us. Returns its stamp. */
export function shareIndex({ folder, indexFile }: Layout): string {
  duplicateIndex(indexFile, join(folder, ".git", "index"));
  return readStamp(join(folder, ".git", "index"));
}

export interface Prepared {
  files: Files;
  treeId: string;
  origin: Origin;
  dependencies: Dependencies;
  /** Patterns of what stays though no rule ignores it. */
  kept: string[];
  /** The settings that are kept off the disk. */
  variables: Record<string, string>;
  /** It was brought up to date, and not made anew. */
  isKept: boolean;
}
