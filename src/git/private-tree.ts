// A second working tree with an index of its own. Git runs with the real git folder, because
// filters, LFS objects and a partial clone's remote are known only there.
import { privateIndexSettings } from "./index-update.js";
import { parseRawDiff, rawDiffOptions, type Difference } from "./raw-diff.js";
import type { Repository } from "./repository.js";
import { git, gitLines, type GitContext } from "./run.js";

const config = [
  ...privateIndexSettings,
  ...[
    "core.sparseCheckout",
    "index.sparse",
    "core.untrackedCache",
    "core.ignoreStat",
    "core.safecrlf",
    "core.bare",
  ].map((name) => `${name}=false`),
];

export function privateTree({ env }: Repository, folder: string, indexFile: string): GitContext {
  return {
    cwd: folder,
    env: { ...env, GIT_WORK_TREE: folder, GIT_INDEX_FILE: indexFile, GIT_PROGRESS_DELAY: "0" },
  };
}

/** Writes only the files that differ from the tree. */
export async function resetTo(
  context: GitContext,
  tree: string,
  onProgress: (share: string) => void,
): Promise<void> {
  // With submodule.recurse, git would point the real submodules at this folder.
  await git(context, ["read-tree", "--reset", "-u", "-v", "--no-recurse-submodules", tree], {
    config,
    onStderr: (text) => onProgress(text.match(/\d+% \(\d+\/\d+\)/g)?.at(-1) ?? ""),
  });
}

/** Ignored files stay, as they are the tools' caches. `kept` are ignore patterns for more. */
export async function removeStrays(context: GitContext, kept: string[]): Promise<void> {
  await git(context, ["clean", "-ffdq", ...kept.map((pattern) => `--exclude=${pattern}`)], {
    config,
  });
}

/**
 * How the tracked files differ from the tree, as blobs that went through the clean filters.
 * Undefined if none has been written since the last call.
 */
export async function storeChanges(
  context: GitContext,
  tree: string,
): Promise<Difference[] | undefined> {
  const input = await git(context, ["diff-files", "-z", "--name-only", "--ignore-submodules=all"], {
    config,
  });
  if (input.length === 0) return undefined;
  await git(context, ["update-index", "--remove", "--replace", "-z", "--stdin"], { config, input });
  const command = ["diff-index", "--cached", ...rawDiffOptions, "--no-renames", tree, "--"];
  return parseRawDiff(await git(context, command, { config }));
}

/** Branches and tags as lines of a packed-refs file, and the current branch if it has a commit. */
export async function listRefs(
  repository: Repository,
): Promise<{ lines: string[]; branch?: string }> {
  const format = "--format=%(HEAD)%(objectname) %(refname)";
  const lines = await gitLines(repository, [
    "for-each-ref",
    format,
    "refs/heads",
    "refs/remotes",
    "refs/tags",
  ]);
  const branch = lines.find((line) => line.startsWith("*"))?.split(" ")[1];
  return { lines: lines.map((line) => line.slice(1)), branch };
}
