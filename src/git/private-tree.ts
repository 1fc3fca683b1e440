// A second working tree with an index of its own. Git runs with the real git folder, because
// filters, LFS objects and a partial clone's remote are known only there.
import { lstatSync, readFileSync } from "node:fs";
import { diskPath, stampOf } from "../system/files.js";
import { privateIndexSettings } from "./index-update.js";
import { parseRawDiff, rawDiffOptions, type Difference } from "./raw-diff.js";
import type { Repository } from "./repository.js";
import {
  git,
  gitLines,
  nulTerminated,
  splitFields,
  withVariables,
  type GitContext,
} from "./run.js";
import type { Scratch } from "./scratch.js";
import { smudgeInto } from "./working-forms.js";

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

/**
 * Returns what it removed. Ignored files stay, as they are the tools' caches, and so does what the
 * patterns in `kept` match. Personal excludes have no say, hence the isolated git.
 */
export async function removeStrays(
  { cwd, env }: GitContext,
  scratch: Scratch,
  kept: string[],
): Promise<string[]> {
  const context = withVariables(scratch.isolatedGit(cwd), { GIT_INDEX_FILE: env.GIT_INDEX_FILE });
  const command = ["clean", "-ffd", ...kept.map((pattern) => `--exclude=${pattern}`)];
  const removed = await gitLines(context, command, { config: ["core.quotePath=false"] });
  return removed.map((line) => line.replace(/^Removing /, ""));
}

/** The tracked files that may have been written, and whether `removeStrays` has anything to do. */
export async function survey(
  context: GitContext,
  kept: string[],
): Promise<{ suspects: string[]; hasStrays: boolean }> {
  const others = [
    "--others",
    "--directory",
    "--exclude-per-directory=.gitignore",
    ...kept.map((pattern) => `--exclude=${pattern}`),
  ];
  const records = splitFields(
    await git(context, ["ls-files", "-z", "-t", "--modified", ...others], { config }),
  );
  const suspects = records
    .filter((record) => !record.startsWith("?"))
    .map((record) => record.slice(2));
  return { suspects, hasStrays: suspects.length < records.length };
}

/**
 * How the tracked files differ from the tree, as blobs that went through the clean filters.
 * Undefined if none of the suspects has been changed since the last call.
 */
export async function storeChanges(
  context: GitContext,
  scratch: Scratch,
  tree: string,
  suspects: string[],
): Promise<Difference[] | undefined> {
  if (suspects.length === 0) return undefined;
  // Git also lists an untouched file whose blob is not what cleaning it gives, as after a new
  // `text` attribute. Only a difference from what was checked out is a task's doing.
  const pristine = await smudgeInto(context, scratch, suspects);
  const changed = suspects.filter(
    (path) => !isSameFile(diskPath(pristine, path), diskPath(context.cwd, path)),
  );
  if (changed.length === 0) return undefined;
  await git(context, ["update-index", "--remove", "--replace", "-z", "--stdin"], {
    config,
    input: nulTerminated(changed),
  });
  const command = ["diff-index", "--cached", ...rawDiffOptions, "--no-renames", tree, "--"];
  return parseRawDiff(await git(context, command, { config }));
}

function isSameFile(left: Buffer, right: Buffer): boolean {
  if (stampOf(right) === "absent") return false;
  const [first, second] = [lstatSync(left), lstatSync(right)];
  return (
    first.isFile() &&
    first.mode === second.mode &&
    first.size === second.size &&
    readFileSync(left).equals(readFileSync(right))
  );
}
