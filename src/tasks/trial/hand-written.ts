// Tells whether a path that a task needs belongs in git. A copy of a hand-written file would let a
// commit pass that is broken in every other clone.
import { join } from "node:path";
import { junkFolderKinds } from "../../checks/file-kinds/junk-kinds.js";
import { findJunk } from "../../checks/file-kinds/junk.js";
import { manifestPatterns } from "../../checks/file-kinds/manifests.js";
import { isSourceFile } from "../../checkout/tree/saved-builds.js";
import { checkIgnore, type IgnoreRule } from "../../git/path-rules.js";
import type { WorkingRepository } from "../../git/repository.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { listFolder, readIfPresent, readStats } from "../../system/files.js";
import { baseName, parentFolder } from "../../text/paths.js";
import type { Candidate } from "./candidates.js";

/** Something that a task needs, and how it is to get it. */
export interface Need extends Candidate {
  way: "after" | "copy" | "link" | "add";
  /** The rule by which git ignores the path. */
  rule?: IgnoreRule;
}

const generatedName = /generated|(^|[._-])(gen|out|output|local|cache|tmp|env)([._-]|$)/i;
const personalName = /secret|credential|private|config|settings/i;
// A rule that covers this name in a folder is taken to cover the folder.
const anyName = "q0";
const maxSampledFiles = 50;

export async function toNeed(
  repository: WorkingRepository,
  tree: Tree,
  candidate: Candidate,
): Promise<Need> {
  const { kind, name } = candidate;
  if (kind === "task") return { ...candidate, way: "after" };
  if (kind === "installed") return { ...candidate, way: "link" };
  if (kind === "edit") return { ...candidate, way: "add" };
  if (kind === "neighbour" || kind === "submodule") return { ...candidate, way: "copy" };
  const files = sampleFiles(repository.root, name);
  if (kind === "untracked") return { ...candidate, way: isJunk(tree, files) ? "copy" : "add" };

  const [first = name] = files;
  const folder = parentFolder(name);
  const asked = [first, folder + anyName, ...listFiles(tree, folder)];
  const rules = await checkIgnore(
    repository,
    asked.map((path) => `./${path}`),
  );
  const rule = rules.get(`./${first}`);
  const isCovered = (path: string): boolean => rules.get(`./${path}`)?.pattern === rule?.pattern;
  const isHandWritten =
    !isJunk(tree, files) &&
    !files.some((file) => hasGeneratedNotice(repository.root, file)) &&
    (isInSourceFolder(tree, name, files, isCovered) ||
      (first === name
        ? isBesideSources(tree, name, isCovered, rule)
        : isAmongSources(tree, name, files, rule)));
  return { ...candidate, rule, way: isHandWritten ? "add" : "copy" };
}

/** Whether the rule covers the whole folder around the path, although that has tracked sources. */
function isInSourceFolder(
  tree: Tree,
  path: string,
  files: string[],
  isCovered: (path: string) => boolean,
): boolean {
  const folder = parentFolder(path);
  const types = new Set(files.map(extension));
  return (
    folder !== "" &&
    isCovered(folder + anyName) &&
    sampleTracked(tree, folder).some((file) => isSourceFile(file) || types.has(extension(file)))
  );
}

/**
 * Whether a file lies beside tracked ones of its type, under a rule that was not meant for it. Such
 * a rule covers one of those too, or names no file type, as `core*` does for core.js.
 */
function isBesideSources(
  tree: Tree,
  file: string,
  isCovered: (path: string) => boolean,
  rule?: IgnoreRule,
): boolean {
  const beside = listFiles(tree, parentFolder(file));
  const peers = beside.filter((other) => extension(other) === extension(file));
  // a.js beside a.ts is compiled from it.
  if (peers.length === 0 || beside.some((other) => stem(other) === stem(file))) return false;
  return (
    peers.some(isCovered) ||
    (isSourceFile(file) &&
      !rule?.pattern.includes(".") &&
      ![generatedName, personalName].some((test) => test.test(baseName(file))))
  );
}

/**
 * Whether a folder of source files lies among tracked ones of the same language, and is ignored only
 * by a rule for its name at any depth, as `src/lib/` is by `lib`. Beside a manifest, such a folder is
 * more likely built.
 */
function isAmongSources(tree: Tree, folder: string, files: string[], rule?: IgnoreRule): boolean {
  const [parent, name] = [parentFolder(folder), baseName(folder)];
  const beside = tree.children(parent);
  const manifests = Object.values(manifestPatterns);
  return (
    parent !== "" &&
    rule?.pattern.replace(/^\*\*\/|\/$/g, "") === name &&
    parentFolder(rule.source) !== parent &&
    !generatedName.test(name) &&
    !junkFolderKinds().has(name) &&
    !beside.some((child) => manifests.some((test) => test.test(child))) &&
    files.some(
      (file) => isSourceFile(file) && beside.some((child) => extension(child) === extension(file)),
    )
  );
}

function isJunk(tree: Tree, files: string[]): boolean {
  const changes = files.map((path) => ({ path, mode: modes.file, oid: "", size: 0, bases: [] }));
  const junk = findJunk({ tree, changes, removed: [] }, changes, []);
  return junk.length > 0 && junk.flatMap((one) => one.changes).length === files.length;
}

function hasGeneratedNotice(root: string, path: string): boolean {
  if (!isSourceFile(path)) return false;
  const start = readIfPresent(join(root, path))?.toString("latin1", 0, 1000) ?? "";
  return /@generated|do not edit|auto-?generated|generated (by|from|file|code)/i.test(start);
}

function sampleFiles(root: string, path: string): string[] {
  const files: string[] = [];
  for (const pending = [path]; pending.length > 0 && files.length < maxSampledFiles;) {
    const next = pending.shift() ?? "";
    if (!readStats(join(root, next))?.isDirectory()) files.push(next);
    else
      pending.push(
        ...listFolder(join(root, next))
          .slice(0, maxSampledFiles)
          .map((name) => `${next}/${name}`),
      );
  }
  return files;
}

function listFiles(tree: Tree, folder: string): string[] {
  return tree.children(folder).flatMap((child) => (child.endsWith("/") ? [] : folder + child));
}

function sampleTracked(tree: Tree, folder: string): string[] {
  const files: string[] = [];
  for (const pending = [folder]; pending.length > 0 && files.length < maxSampledFiles;) {
    const next = pending.shift() ?? "";
    for (const child of tree.children(next))
      (child.endsWith("/") ? pending : files).push(next + child);
  }
  return files;
}

function extension(path: string): string {
  return /\.[^./]*$/.exec(path)?.[0] ?? "";
}

function stem(name: string): string {
  return name.slice(0, name.length - extension(name).length);
}
