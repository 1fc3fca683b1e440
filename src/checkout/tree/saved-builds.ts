// Saves incremental build output between runs, outside the checkout so that other commands cannot
// depend on it. It is restored only for the commands that made it, and only after plain edits to
// source files. A tool's state, such as .terraform, is saved likewise, and restored while the
// settings that it was made from are the same.
import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { listTreeDifferences } from "../../git/history.js";
import type { Difference } from "../../git/raw-diff.js";
import type { Repository } from "../../git/repository.js";
import { unlessGitFails } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { modes } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import {
  diskPath,
  hasNonFolderParent,
  listFolder,
  removeTree,
  readStats,
} from "../../system/files.js";
import { checksum } from "../../system/hash.js";
import { baseName, parentFolder } from "../../text/paths.js";
import type { StateRules } from "../../tools/types.js";
import type { LastRun, CheckoutLayout } from "../state.js";

interface SavedBuild {
  treeId: string;
  paths: string[];
}

const maxSavedBuilds = 3;
const taskRunnerFiles =
  /\.(sh|bash|mk)$|(^|\/)((GNU)?makefile|justfile|Taskfile\.ya?ml|package\.json|\.pre-commit-config\.yaml)$/i;

/** Moves the builds of a run that passed out of the checkout. */
export function saveBuilds(
  cacheFolder: string,
  folder: string,
  paths: string[],
  last: LastRun,
): void {
  if (paths.length === 0) return;
  const savedFolder = savedBuildFolder(cacheFolder, last.commands);
  const age = (path: string): number => -statSync(path).mtimeMs;
  const others = listFolder(dirname(savedFolder))
    .map((name) => join(dirname(savedFolder), name))
    .sort((left, right) => age(left) - age(right));
  for (const old of [savedFolder, ...others.slice(maxSavedBuilds - 1)]) removeTree(old);
  mkdirSync(savedFolder, { recursive: true });
  for (const [index, path] of paths.entries())
    renameSync(diskPath(folder, path), join(savedFolder, String(index)));
  writeCache(join(savedFolder, "contents"), last.commands, {
    treeId: last.treeId,
    paths,
  } satisfies SavedBuild);
}

/** Moves these commands' saved build back into the checkout if it is still valid, or deletes it. */
export async function restoreBuilds(
  session: Session,
  { cacheFolder, folder }: CheckoutLayout,
  { commands, treeId }: Pick<LastRun, "commands" | "treeId">,
): Promise<void> {
  const savedFolder = savedBuildFolder(cacheFolder, commands);
  if (!existsSync(savedFolder)) return;
  const contents = readCache<SavedBuild>(join(savedFolder, "contents"), commands);
  // The list is deleted first, so that an interrupted move leaves no half build for the next run.
  rmSync(join(savedFolder, "contents"), { force: true });
  const isFree = (path: string): boolean =>
    !hasNonFolderParent(folder, path) && !readStats(join(folder, path));
  const paths = contents?.paths ?? [];
  const differences = contents && (await tryDiffTrees(session.repository, contents.treeId, treeId));
  // The tools' rules take time to load, and most runs have saved nothing.
  const stateRules = contents ? (await import("../../tools/registry.js")).stateRules : [];
  const groups = groupBy(paths, (path) =>
    stateRules.find(({ names }) => names.includes(baseName(path))),
  );
  for (const [rules, group] of groups) {
    if (!differences || !group.every(isFree)) continue;
    const isValid = rules
      ? await hasSameSettings(session, rules, differences, commands)
      : hasOnlyEdits(differences, commands);
    for (const path of isValid ? group : []) {
      mkdirSync(diskPath(folder, parentFolder(path)), { recursive: true });
      renameSync(join(savedFolder, String(paths.indexOf(path))), diskPath(folder, path));
    }
  }
  removeTree(savedFolder);
}

function savedBuildFolder(cacheFolder: string, commands: string): string {
  return join(cacheFolder, "builds", checksum(commands));
}

/** The differences between two trees. Undefined if git has pruned the earlier tree. */
export function tryDiffTrees(
  repository: Repository,
  before: string,
  after: string,
): Promise<Difference[] | undefined> {
  return before === after
    ? Promise.resolve([])
    : unlessGitFails(listTreeDifferences(repository, before, after));
}

export function isSourceFile(path: string): boolean {
  return /\.([cm]?[jt]sx?|vue|svelte|css|scss|html|md|py|rs|go|c|cc|cpp|cxx|h|hpp|java|kt|scala|cs|fs|swift|exs?|hs|mli?|rb|php)$/.test(
    path,
  );
}

/**
 * Whether every change edits an existing source file. Any other change, such as to a config or a
 * build script, may alter which files the build consists of.
 */
function hasOnlyEdits(differences: Difference[], commands: string): boolean {
  return differences.every(
    ({ path, mode, bases }) =>
      bases[0]?.mode === mode && isSourceFile(path) && !isScript(path, commands),
  );
}

function isScript(path: string, commands: string): boolean {
  return (
    commands.includes(baseName(path)) ||
    /(^|\/)((scripts?|tools)\/|(build|setup|gulpfile|Gruntfile)\.)|(\.config|\.\w+rc)\.\w+$/.test(
      path,
    )
  );
}

/** Whether the changes leave alone the tool's settings, and any script that may run its setup step. */
async function hasSameSettings(
  { objects }: Session,
  rules: StateRules,
  differences: Difference[],
  commands: string,
): Promise<boolean> {
  const sides = differences.map((change) => ({
    path: change.path,
    versions: [change.bases[0], change.isDeleted ? undefined : change],
  }));
  for (const { path, versions } of sides) {
    // A link can bring in other settings, and an executable file may be the setup script.
    if (versions.some((version) => version && version.mode !== modes.file)) return false;
    if (!rules.files.test(path)) {
      if (isScript(path, commands) || taskRunnerFiles.test(path)) return false;
      continue;
    }
    const [before, after] = await Promise.all(
      versions.map(async (version) =>
        version ? rules.settingsIn(String((await objects.read([version]))[0]), path) : "",
      ),
    );
    if (before !== after) return false;
  }
  return true;
}
