// Finds the configs in subfolders that prek would run, and detects whether a project uses prek at
// all.
import { compareText, parentFolder, foldersAbove } from "../../text/paths.js";
import { matchPlainGlob } from "../../text/path-patterns.js";
import { preCommitConfigNames } from "./runner.js";

/** A project's files, by their paths from the root. */
export interface ProjectFiles {
  named(name: string): string[];
  read(path: string): Promise<Buffer | undefined>;
}

// A later file's rules win.
const ignoreNames = [".gitignore", ".ignore", ".prekignore"];
const skippedFolder = /(^|\/)(\.[^/]*|\{\{[^/]*cookiecutter[^/]*\}\})\//;
const prekSettings =
  /(^[ -]*|^[^#\n]*[{,] *)["']?(repo["']? *: *["']?builtin\b|(minimum_prek_version|orphan|priority|glob)["']? *:)/m;
// A dependency on prek in package.json proves nothing: prek may just be standing in for pre-commit.
const prekMentions: [name: string, sign: RegExp][] = [
  ["package.json", /\bprek (install|run)\b/],
  ["pyproject.toml", /^[^#\n]*["']prek\b|^prek\s*=/m],
  ["mise.toml", /^[^#\n]*\bprek\b/m],
  [".mise.toml", /^[^#\n]*\bprek\b/m],
];

/** The configs in subfolders, one for each folder. The deepest come first, as prek runs them. */
export async function findNestedConfigs(files: ProjectFiles): Promise<string[]> {
  const found = new Map<string, string>();
  for (const path of preCommitConfigNames.flatMap((name) => files.named(name))) {
    const folder = parentFolder(path);
    if (folder === "" || found.has(folder) || skippedFolder.test(folder)) continue;
    if (!(await isIgnored(folder, files))) found.set(folder, path);
  }
  const pathDepth = (path: string): number => path.split("/").length;
  return [...found.values()].sort(
    (left, right) => pathDepth(right) - pathDepth(left) || compareText(left, right),
  );
}

/**
 * Whether the project's files show that it uses prek. Only files at the root count, since a config
 * below it may be a fixture, a template or vendored code.
 */
export async function detectPrek(files: ProjectFiles): Promise<boolean> {
  const evidence: [path: string, sign: RegExp][] = [
    ["prek.toml", /^/],
    [".pre-commit-config.yml", /^/],
    [".prekignore", /^/],
    [".pre-commit-config.yaml", prekSettings],
    ...prekMentions,
  ];
  for (const [path, pattern] of evidence) {
    const text = (await files.read(path))?.toString();
    if (text !== undefined && pattern.test(text)) return true;
  }
  return false;
}

async function isIgnored(folder: string, files: ProjectFiles): Promise<boolean> {
  const folders = foldersAbove(`${folder}_`);
  for (const [depth, current] of folders.entries()) {
    let isLeftOut = false;
    for (const name of ignoreNames) {
      for (const above of folders.slice(0, depth)) {
        const rules = (await files.read(above + name))?.toString() ?? "";
        isLeftOut = isIgnoredByRules(rules, current.slice(above.length, -1)) ?? isLeftOut;
      }
    }
    if (isLeftOut) return true;
  }
  return false;
}

/** Whether the last rule that matches this folder ignores it. Undefined if no rule matches. */
function isIgnoredByRules(rules: string, folder: string): boolean | undefined {
  const rule = rules
    .split("\n")
    .map((line) => line.trimEnd())
    .filter((line) => line !== "" && !line.startsWith("#"))
    .findLast((line) => {
      const glob = line.replace(/^!/, "").replace(/\/$/, "");
      return matchPlainGlob(glob.includes("/") ? glob.replace(/^\//, "") : `**/${glob}`)(folder);
    });
  return rule === undefined ? undefined : !rule.startsWith("!");
}
