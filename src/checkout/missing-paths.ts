// Helps explain a failed task. It finds paths that the command or its output mentions, and that
// exist in the working tree but not in the checkout.
import { existsSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { listUntrackedAndIgnored } from "../git/inventory.js";
import type { WorkingRepository } from "../git/repository.js";
import type { Tree } from "../git/tree.js";
import { modes } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { listFolder, readIfPresent, readStats } from "../system/files.js";
import { escapeExpression } from "../text/regex.js";
import { baseName, parentFolder, isAtOrBelow } from "../text/paths.js";
import { isPythonEnvironment } from "./dependencies/python.js";
import { isExecutable } from "./programs.js";

/**
 * A path that the checkout lacks, and how to provide it. The action is `add` for a path that is not
 * ignored, since the user most likely forgot to stage it.
 */
export interface MissingPath {
  path: string;
  action: "copy" | "link" | "add";
}

export interface FailedCommand {
  command: string;
  output?: string;
  /** The task's folder, relative to the root. */
  cwd: string;
  /** A program that was not found. */
  program?: string;
  /** Whether a path exists where the task ran. */
  exists: (path: string) => boolean;
}

const notFoundPattern =
  /not found|no such|can(not|'t| ?not) (find|open|read|resolve|load|locate|import|stat)|could ?n[o']t|unable to|failed to|ENOENT|does ?n[o']t exist|no module|missing|unresolved|not installed|no required/i;
const maxPaths = 5;

/** Lists the untracked and ignored paths once, and returns a search that all tasks can share. */
export async function createMissingPathFinder(
  repository: WorkingRepository,
  tree: Tree,
): Promise<(failed: FailedCommand) => MissingPath[]> {
  const { root } = repository;
  const submodules = tree.withMode(modes.submodule).map(({ path }) => path);
  const { untracked, ignored } = await listUntrackedAndIgnored(repository);
  const isDependency = (path: string): boolean => isDependencyFolder(join(root, path));
  const entries: MissingPath[] = [
    ...submodules.map((path) => ({ path, action: "link" as const })),
    ...ignored.map((path) => ({
      path,
      action: isDependency(path) ? ("link" as const) : ("copy" as const),
    })),
    ...untracked.map((path) => ({ path, action: "add" as const })),
  ];
  return (failed) => {
    const { command, output = "", exists } = failed;
    // A folder that exists in the checkout was made by the task, and is not reported: a copy from
    // the working tree would hide what the task failed to put in it.
    const absent = entries.filter(
      ({ path }) =>
        !exists(path) ||
        (submodules.includes(path) &&
          listFolder(join(root, path)).some(
            (name) => name !== ".git" && !exists(`${path}/${name}`),
          )),
    );
    const notFoundLines = output
      .split("\n")
      .filter((line) => notFoundPattern.test(line))
      .slice(0, 200)
      .join("\n");
    // A bare word, as in "npm run build" or "failed to build", is rarely the folder of that name.
    const isPath = (word: string): boolean => /[./]/.test(word);
    const isDelimited = (word: string): boolean =>
      new RegExp(`(['"\`‘/]|: )${escapeExpression(word)}(['"\`’/:]|$)`, "m").test(notFoundLines);
    const isFile = (word: string): boolean =>
      readStats(join(root, failed.cwd, word))?.isFile() ?? false;
    const missingWords = extractWords(notFoundLines, root).filter(
      (word) => isPath(word) || isDelimited(word),
    );
    const named = [
      ...missingWords,
      ...extractWords(command, root).filter((word) => isPath(word) || isFile(word)),
      ...extractWords(output, root).filter(isPath),
    ];
    return absent
      .filter(
        ({ path }) =>
          named.some((word) => isNamedExactly(root, path, word, failed.cwd)) ||
          missingWords.some((word) => isNamedLoosely(root, path, word)) ||
          missingWords.some((word) => namesPackageBuild(root, path, word)) ||
          (failed.program !== undefined &&
            ["", "bin/", ".bin/", "Scripts/"].some((folder) =>
              isExecutable(join(root, path, folder + failed.program)),
            )) ||
          (/no module named/i.test(notFoundLines) && isPythonEnvironment(join(root, path))),
      )
      .slice(0, maxPaths);
  };
}

/** The root-relative paths that the output reports as not found. */
export function pathsReportedMissing(output: string, root: string): string[] {
  const lines = output.split("\n").filter((line) => notFoundPattern.test(line));
  return extractWords(lines.slice(0, 200).join("\n"), root)
    .filter((word) => /^(?!\/|\.\.).*\//.test(word))
    .map((word) => posix.normalize(word));
}

/**
 * Whether a folder holds installed packages, going by its name or its being a Python environment.
 */
export function isDependencyFolder(folder: string): boolean {
  return (
    ["node_modules", "vendor", "bower_components", "Pods"].includes(basename(folder)) ||
    isPythonEnvironment(folder)
  );
}

function extractWords(text: string, root: string): string[] {
  const words =
    text
      .replaceAll(`${root}/`, " ")
      .replaceAll("\\", "/")
      .match(/[\p{L}\p{N}_.@$~+/-]+/gu) ?? [];
  return unique(words.map((word) => word.replace(/\.+$/, "")))
    .filter(Boolean)
    .slice(0, 2000);
}

/**
 * Whether `word` names a workspace package whose package.json points into `entry`, its ignored
 * build.
 */
function namesPackageBuild(root: string, entry: string, word: string): boolean {
  const manifest = readIfPresent(join(root, parentFolder(entry), "package.json"))?.toString() ?? "";
  const name = /"name"\s*:\s*"([^"]+)"/.exec(manifest)?.[1];
  const isNamed =
    name !== undefined && `/${word}/`.includes(`/${name}/`) && parentFolder(entry) !== "";
  return (
    isNamed &&
    [`"./${baseName(entry)}/`, `"${baseName(entry)}/`].some((start) => manifest.includes(start))
  );
}

/** Whether `word`, as a path from the root or the task's folder, exists at or below `entry`. */
function isNamedExactly(root: string, entry: string, word: string, cwd: string): boolean {
  return [posix.join(word), posix.join(cwd, word)]
    .map((path) => path.replace(/\/$/, ""))
    .some((path) => isAtOrBelow(path, entry) && existsSync(join(root, path)));
}

/**
 * Whether `word` names `entry` as an import would: from another folder or an alias, with dots, or
 * without the extension.
 */
function isNamedLoosely(root: string, entry: string, word: string): boolean {
  const stem = (name: string): string => name.replace(/(?<=.)(\.d)?\.\w+$/, "");
  const name = baseName(entry);
  const existsBelow = (rest: string[]): boolean => {
    const path = join(root, entry, ...rest);
    return listFolder(dirname(path)).some((other) => stem(other) === stem(basename(path)));
  };

  if (name === "node_modules") return !word.startsWith(".") && existsSync(join(root, entry, word));
  return [word.split("/").filter(Boolean), ...(word.includes("/") ? [] : [word.split(".")])].some(
    (parts, isDotted) => {
      const at = parts.lastIndexOf(name);
      if (at >= 0) return at === parts.length - 1 || existsBelow(parts.slice(at + 1));
      const last = parts.at(-1) ?? "";
      return (
        /\.([cm]?[jt]sx?|json|pyi?|rb|rs)$/.test(name) &&
        stem(name) === (isDotted ? last : last.replace(/\.[cm]?js$/, ""))
      );
    },
  );
}
