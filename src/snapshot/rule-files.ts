// Answers which ignore rules and attributes apply to a path, from the "rule files" (.gitignore and
// .gitattributes) in a git tree and not from the working tree.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkAttributes, checkIgnore } from "../git/path-rules.js";
import type { GitContext } from "../git/run.js";
import type { Session } from "../git/session.js";
import { groupBy, memoize, unique } from "../system/collections.js";
import { present, StagegateError } from "../system/errors.js";
import { diskPath } from "../system/files.js";
import { parentFolder, foldersAbove } from "../text/paths.js";
import { isRegularFile, type Attributes, type Entry, type IgnoreRule } from "./types.js";

/** One version of a repository's `.gitignore` and `.gitattributes` files. */
export interface RuleFiles {
  get(path: string): Entry | undefined;
}

/** A path, and the version of the rule files to apply to it. */
export interface RuleQuery {
  path: string;
  files: RuleFiles;
}

const maxRuleFileBytes = 16 * 1024 * 1024;
const noAttributes: Attributes = {};

export async function readAttributes(
  session: Session,
  queries: RuleQuery[],
): Promise<Attributes[]> {
  const answers = await askGit(session, queries, ".gitattributes", checkAttributes);
  return answers.map((attributes) => attributes ?? noAttributes);
}

/** The last ignore rule that matches each path, even if it is a negation (`!pattern`). */
export async function matchingRules(
  session: Session,
  queries: RuleQuery[],
): Promise<(IgnoreRule | undefined)[]> {
  const answers = await askGit(session, queries, ".gitignore", checkIgnore);
  return answers.map((rule) => rule && { ...rule, source: rule.source.replace(/^\d+\//, "") });
}

/** The rule that ignores each path, or undefined for a path that is not ignored. */
export async function findIgnoreRules(
  session: Session,
  queries: RuleQuery[],
): Promise<(IgnoreRule | undefined)[]> {
  const rules = await matchingRules(session, queries);
  return rules.map((rule) => (rule?.pattern.startsWith("!") ? undefined : rule));
}

/** The files with this name in any ancestor folder of the paths. */
export function filesAbove(files: RuleFiles, paths: string[], name: string): Entry[] {
  const folders = unique(
    unique(paths.map(parentFolder)).flatMap((folder) => foldersAbove(`${folder}_`)),
  );
  // Git does not follow a rule file that is a symbolic link.
  return folders.flatMap((folder) => files.get(folder + name) ?? []).filter(isRegularFile);
}

/**
 * For each version among the queries, in order of first use, the rule files that affect its paths.
 */
export function ruleFilesFor(queries: RuleQuery[], name: string): Entry[][] {
  return Array.from(
    groupBy(queries, ({ files }) => files),
    ([files, group]) =>
      filesAbove(
        files,
        group.map(({ path }) => path),
        name,
      ),
  );
}

export async function readRuleFiles(session: Session, entries: Entry[]): Promise<Buffer[]> {
  const sizes = await session.objects.sizes(entries);
  const oversized = entries[sizes.findIndex((size) => size > maxRuleFileBytes)];
  if (!oversized) return session.objects.read(entries);
  throw new StagegateError(
    `${oversized.path} is over 16 MB, too large to apply`,
    "Replace long lists of names in it with patterns.",
  );
}

/**
 * Runs `ask` on the queries. Git reads rule files only from a working tree, or else mixes in the
 * user's personal ones, so they are written to a scratch tree. Each version gets a numbered folder.
 * Rules are relative to their own folder, so one process can answer for every commit of a history.
 */
async function askGit<Answer>(
  session: Session,
  queries: RuleQuery[],
  name: string,
  ask: (context: GitContext, paths: string[]) => Promise<Map<string, Answer>>,
): Promise<(Answer | undefined)[]> {
  const numbers = new Map(
    unique(queries.map(({ files }) => files)).map((files, number) => [files, number]),
  );
  const needed = ruleFilesFor(queries, name).flatMap((entries, number) =>
    entries.map((entry) => ({ ...entry, number })),
  );
  if (needed.length === 0) return queries.map(() => undefined);
  for (const { path } of queries) requireContained(path);

  const top = session.scratch.newFolder();
  const contents = await readRuleFiles(session, needed);
  const macros: string[] = [];
  for (const [index, { path, number }] of needed.entries()) {
    const content = present(contents[index]);
    mkdirSync(diskPath(top, `${number}/${parentFolder(path)}`), { recursive: true });
    writeFileSync(diskPath(top, `${number}/${path}`), content);
    if (path === ".gitattributes")
      macros.push(...(content.toString().match(/^\s?\[attr\].*/gm) ?? []));
  }
  // Git takes macro definitions from the top of the tree only.
  if (macros.length > 0) writeFileSync(join(top, name), unique(macros).join("\n"));

  const paths = queries.map(({ files, path }) => `${numbers.get(files)}/${path}`);
  // With a trailing slash, git would match an empty name inside the folder. Creating the folder and
  // dropping the slash gives the exact answer.
  for (const path of paths)
    if (path.endsWith("/")) mkdirSync(diskPath(top, path), { recursive: true });
  const names = paths.map((path) => path.replace(/\/$/, ""));
  if (name === ".gitignore" && hasManyFolderRules(unique(contents))) makePlaceholders(top, names);
  const answers = await ask(session.scratch.isolatedGit(top), unique(names));
  return names.map((path) => answers.get(path));
}

// For a path that is not on disk, git checks again whether it is a folder at every rule that ends
// in a slash. With more than 100 such rules, creating an empty file costs less.
function hasManyFolderRules(contents: Buffer[]): boolean {
  return contents.some(
    (content) => (content.toString("latin1").match(/\/\r?$/gm)?.length ?? 0) > 100,
  );
}

function makePlaceholders(top: string, paths: string[]): void {
  const makeFolder = memoize((folder: string) =>
    mkdirSync(diskPath(top, folder), { recursive: true }),
  );
  for (const path of paths) {
    try {
      makeFolder(parentFolder(path));
      writeFileSync(diskPath(top, path), "", { flag: "wx" });
    } catch {
      // The file exists already, or this file system cannot hold the name. Git answers either way.
    }
  }
}

// Rejects a path with `.` or `..`, which could escape the scratch tree. Git itself stores no such
// path, but a push can carry any tree.
function requireContained(path: string): void {
  const escapes = process.platform === "win32" ? /(^|[/\\])\.\.?([/\\]|$)/ : /(^|\/)\.\.?(\/|$)/;
  if (!escapes.test(path)) return;
  throw new StagegateError(
    `the path ${path} is not one that git can check out`,
    "Run git fsck, and rewrite the commit that holds it.",
  );
}
