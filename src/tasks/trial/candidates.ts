// Lists what a task has by hand but lacks in the private checkout: ignored and untracked files,
// unstaged edits, the content of submodules, and the folders beside the repository.
import { accessSync, constants } from "node:fs";
import { basename, dirname, join } from "node:path";
import { createCacheFolder } from "../../checkout/cache-folder.js";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { listLinkedModules } from "../../checkout/dependencies/node.js";
import { isPythonEnvironment } from "../../checkout/dependencies/python.js";
import { listDependencyPaths } from "../../checkout/dependencies/types.js";
import { listModifiedFiles } from "../../git/index-read.js";
import { listUntrackedAndIgnored } from "../../git/inventory.js";
import type { WorkingRepository } from "../../git/repository.js";
import { gitLines } from "../../git/run.js";
import type { Policy } from "../../policy/types.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { errorCode } from "../../system/errors.js";
import { isInside, listFolder, readStats } from "../../system/files.js";
import { encodeName, foldersAbove, isAtOrBelow } from "../../text/paths.js";

/**
 * Something that a task can be given in a trial:
 * - `task`: another task, which runs before it
 * - `installed`: a folder of packages, which is linked, as such folders always are
 * - `packages`: copies of the Node packages, in place of links
 * - `edit`: the working version of a tracked file
 * - any other kind: a copy of that file or folder
 */
export interface Candidate {
  kind:
    | "task"
    | "installed"
    | "packages"
    | "ignored"
    | "submodule"
    | "untracked"
    | "edit"
    | "neighbour";
  /** A path from the root, or a task's name. */
  name: string;
}

export interface Candidates {
  /** Ignored files, installed packages and submodules. */
  ignored: Candidate[];
  /** Untracked files and unstaged edits. */
  unstaged: Candidate[];
  /** The neighbours that a staged file or a command names, and the other ones. */
  namedNeighbours: Candidate[];
  otherNeighbours: Candidate[];
  /** Copies of the Node packages, if there are any. */
  packages: Candidate[];
  /** The paths that were too large to copy, except neighbours that nothing names. */
  tooLarge: string[];
}

/** What may still be copied. A file costs at least a block. */
interface Budget {
  bytes: number;
}

const megabyte = 1024 * 1024;
const leastFileCost = 16 * 1024;

export async function listCandidates(
  repository: WorkingRepository,
  tree: Tree,
  policy: Policy,
): Promise<Candidates> {
  const { root } = repository;
  const [{ untracked, ignored }, modified, dependencies, named] = await Promise.all([
    listUntrackedAndIgnored(repository),
    listModifiedFiles(repository),
    findDependencies(repository, tree, policy),
    findNamedNeighbours(repository, policy),
  ]);
  const given = listDependencyPaths(dependencies);
  const cacheFolder = createCacheFolder(repository);
  // `copy` takes no globs, and so refuses a name that looks like one.
  const isUsable = (path: string): boolean =>
    !given.some((other) => isAtOrBelow(path, other)) &&
    !/[*?\\]/.test(path) &&
    ![cacheFolder, root].some((inner) => isInside(join(root, path), inner));
  const isInstalled = (path: string): boolean =>
    basename(path) === "node_modules" || isPythonEnvironment(join(root, path));

  const tooLarge: string[] = [];
  function within(budget: Budget, kind: Candidate["kind"], paths: string[]): Candidate[] {
    const sized = paths
      .filter(isUsable)
      .map((path) => ({
        path,
        cost: isInstalled(path) ? 0 : measure(join(root, path), budget.bytes),
      }))
      .sort((left, right) => left.cost - right.cost);
    return sized.flatMap(({ path, cost }): Candidate[] => {
      if (cost > budget.bytes) {
        if (kind !== "neighbour" || named.has(path)) tooLarge.push(path);
        return [];
      }
      budget.bytes -= cost;
      return [{ kind: isInstalled(path) ? "installed" : kind, name: path }];
    });
  }
  const budget = { bytes: 4096 * megabyte };
  const submodules = tree.withMode(modes.submodule).map(({ path }) => path);
  const neighbours = listNeighbours(root);
  const unnamed = neighbours.filter(
    (path) =>
      !named.has(path) && !path.startsWith("../.") && readStats(join(root, path))?.isDirectory(),
  );
  return {
    unstaged: [
      ...within(budget, "untracked", toOutermost(tree, untracked)),
      ...unique(modified)
        .filter((path) => !submodules.includes(path))
        .map((name): Candidate => ({ kind: "edit", name })),
    ],
    namedNeighbours: within(
      budget,
      "neighbour",
      neighbours.filter((path) => named.has(path)),
    ),
    ignored: [...within(budget, "submodule", submodules), ...within(budget, "ignored", ignored)],
    otherNeighbours: within({ bytes: 256 * megabyte }, "neighbour", unnamed),
    packages: listLinkedModules(dependencies).length > 0 ? [{ kind: "packages", name: "" }] : [],
    tooLarge,
  };
}

/** Puts each path's outermost folder without tracked files in its place. */
function toOutermost(tree: Tree, paths: string[]): string[] {
  const outermost = (path: string): string | undefined =>
    foldersAbove(path).find((folder) => folder !== "" && !tree.hasFolder(folder));
  return unique(paths.map((path) => outermost(path)?.slice(0, -1) ?? path));
}

function listNeighbours(root: string): string[] {
  try {
    return listFolder(dirname(root)).map((name) => `../${name}`);
  } catch (error) {
    if (errorCode(error)) return [];
    throw error;
  }
}

/** A name only decides which neighbours are worth a large copy. The trial decides what is needed. */
async function findNamedNeighbours(
  repository: WorkingRepository,
  { tasks }: Policy,
): Promise<Set<string>> {
  const path = String.raw`\.\./[[:alnum:]_.][[:alnum:]_.@+-]*`;
  const search = [
    "grep",
    "--cached",
    "--no-color",
    "--no-line-number",
    "--no-column",
    "-Ioh",
    "-E",
  ];
  const found = await gitLines(repository, [...search, "-e", `(\\.\\./)*${path}`], { allow: [1] });
  const inCommands = tasks.flatMap(({ run }) => run.match(/\.\.\/[\w.@+-]+/g) ?? []);
  return new Set([...found, ...inCommands].map((one) => one.replace(/^(\.\.\/)+/, "../")));
}

/** What a copy would cost, in bytes. It stops counting above `most`. Infinite if it is unreadable. */
function measure(path: string, most: number): number {
  let total = 0;
  try {
    for (const pending = [path]; pending.length > 0 && total <= most;) {
      const next = pending.pop() ?? "";
      const stats = readStats(next);
      total += Math.max(leastFileCost, stats?.size ?? 0);
      if (stats?.isFile()) accessSync(encodeName(next), constants.R_OK);
      if (!stats?.isDirectory()) continue;
      for (const name of listFolder(next)) if (name !== ".git") pending.push(join(next, name));
    }
  } catch (error) {
    if (errorCode(error)) return Infinity;
    throw error;
  }
  return total;
}
