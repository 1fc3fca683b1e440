// Runs git on a second working tree that has its own index. Git uses the real git folder, because
// filters, LFS objects and a partial clone's remote are known only there.
import { lstatSync, readFileSync } from "node:fs";
import { diskPath, readStamp } from "../system/files.js";
import { checkOutToScratch } from "./temporary-files.js";
import { privateIndexSettings } from "./index-update.js";
import { parseRawDiff, rawDiffOptions, type Difference } from "./raw-diff.js";
import { git, nulTerminated, splitFields, withVariables, type GitContext } from "./run.js";
import type { Scratch } from "./scratch.js";

/** A git context for the second working tree, with the settings to pass on each call. */
export interface PrivateTree extends GitContext {
  config: string[];
}

const turnedOff = [
  "index.sparse",
  "core.untrackedCache",
  "core.ignoreStat",
  "core.safecrlf",
  "core.bare",
];

/** With `isSparse`, the private tree follows the real working tree's sparse-checkout cone. */
export function privateTreeContext(
  { env }: GitContext,
  folder: string,
  indexFile: string,
  isSparse = false,
): PrivateTree {
  const off = isSparse ? turnedOff : ["core.sparseCheckout", ...turnedOff];
  return {
    cwd: folder,
    env: { ...env, GIT_WORK_TREE: folder, GIT_INDEX_FILE: indexFile, GIT_PROGRESS_DELAY: "0" },
    config: [...privateIndexSettings, ...off.map((name) => `${name}=false`)],
  };
}

/** Resets the index and the files to `tree`, and writes only the files that differ. */
export async function resetTo(
  context: PrivateTree,
  tree: string,
  onProgress: (share: string) => void,
): Promise<void> {
  // With submodule.recurse, git would point the real submodules at this folder.
  await git(context, ["read-tree", "--reset", "-u", "-v", "--no-recurse-submodules", tree], {
    config: context.config,
    onStderr: (text) => onProgress(text.match(/\d+% \(\d+\/\d+\)/g)?.at(-1) ?? ""),
  });
}

/** Reads `tree` into the index without touching any file. */
export async function fillIndex(context: PrivateTree, tree: string): Promise<void> {
  await git(context, ["read-tree", "--no-recurse-submodules", tree], { config: context.config });
}

/** Checks these files out from the index, even outside the sparse-checkout cone. */
export async function writeFiles(context: PrivateTree, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const options = { config: context.config, input: nulTerminated(paths) };
  await git(
    context,
    ["checkout-index", "-f", "-u", "--ignore-skip-worktree-bits", "-z", "--stdin"],
    options,
  );
}

export async function listFiles(context: PrivateTree, ...options: string[]): Promise<string[]> {
  return splitFields(
    await git(context, ["ls-files", "-z", ...options], { config: context.config }),
  );
}

/**
 * Deletes untracked files, except for ignored ones and those that match `kept`. Git runs isolated,
 * so that the user's personal excludes have no effect.
 */
export async function removeUntracked(
  { cwd, env }: GitContext,
  scratch: Scratch,
  kept: string[],
  ignoresCase: boolean,
): Promise<void> {
  const context = withVariables(scratch.isolatedGit(cwd), { GIT_INDEX_FILE: env.GIT_INDEX_FILE });
  await git(context, ["clean", "-ffdq", ...kept.map((pattern) => `--exclude=${pattern}`)], {
    config: [`core.ignoreCase=${ignoresCase}`],
  });
}

/**
 * Lists the tracked files that may be modified (`suspects`), and all untracked paths, ignored or
 * not (`others`).
 */
export async function listModifiedAndUntracked(
  context: PrivateTree,
): Promise<{ suspects: string[]; others: string[] }> {
  const records = await listFiles(context, "-t", "--modified", "--others", "--directory");
  const selectPaths = (isOther: boolean): string[] =>
    records
      .filter((record) => record.startsWith("?") === isOther)
      .map((record) => record.slice(2).replace(/\/$/, ""));
  return { suspects: selectPaths(false), others: selectPaths(true) };
}

/**
 * Returns the suspects that really differ from a fresh checkout. Git also lists an untouched file
 * whose blob differs from the result of cleaning it, as after a new `text` attribute.
 */
export async function confirmModified(
  context: PrivateTree,
  scratch: Scratch,
  suspects: string[],
): Promise<string[]> {
  if (suspects.length === 0) return [];
  const pristine = await checkOutToScratch(context, scratch, suspects);
  return suspects.filter(
    (path) => !isSameFile(diskPath(pristine, path), diskPath(context.cwd, path)),
  );
}

/**
 * Stages these files through the clean filters, and returns how the index then differs from `tree`.
 */
export async function stageAndDiff(
  context: PrivateTree,
  tree: string,
  paths: string[],
  options: string[] = [],
): Promise<Difference[]> {
  const { config } = context;
  await git(
    context,
    ["update-index", "--add", "--remove", "--replace", ...options, "-z", "--stdin"],
    {
      config,
      input: nulTerminated(paths),
    },
  );
  return diffIndexAgainst(context, tree);
}

/** How the private tree's index differs from `tree`. */
export async function diffIndexAgainst(context: PrivateTree, tree: string): Promise<Difference[]> {
  const options = [...rawDiffOptions, "--no-renames", "--ita-invisible-in-index"];
  return parseRawDiff(
    await git(context, ["diff-index", "--cached", ...options, tree, "--"], {
      config: context.config,
    }),
  );
}

function isSameFile(left: Buffer, right: Buffer): boolean {
  if (readStamp(right) === "absent") return false;
  const [first, second] = [lstatSync(left), lstatSync(right)];
  return (
    first.isFile() &&
    first.mode === second.mode &&
    first.size === second.size &&
    readFileSync(left).equals(readFileSync(right))
  );
}
