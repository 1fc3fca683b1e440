// Which configs in subfolders prek would run, and whether a project uses prek at all.
import { compareText, parentFolder, foldersAbove } from "../../text/names.js";
import { matchPlainGlob } from "../../text/patterns.js";
import { configNames } from "./runner.js";

/** A project's files, by their paths from the root. */
export interface ProjectFiles {
  named(name: string): string[];
  read(path: string): Promise<Buffer | undefined>;
}

// A later file's rules win.
const ignoreNames = [".gitignore", ".ignore", ".prekignore"];
const passedOver = /(^|\/)(\.[^/]*|\{\{[^/]*cookiecutter[^/]*\}\})\//;
const prekSettings =
  /(^[ -]*|^[^#\n]*[{,] *)["']?(repo["']? *: *["']?builtin\b|(minimum_prek_version|orphan|priority|glob)["']? *:)/m;
// A dependency in package.json says nothing: it may only stand in for pre-commit.
const prekMentions: [name: string, sign: RegExp][] = [
  ["package.json", /\bprek (install|run)\b/],
  ["pyproject.toml", /^[^#\n]*["']prek\b|^prek\s*=/m],
  ["mise.toml", /^[^#\n]*\bprek\b/m],
  [".mise.toml", /^[^#\n]*\bprek\b/m],
];

/** One for each folder, the deepest first, as prek runs them. */
export async function findNestedConfigs(files: ProjectFiles): Promise<string[]> {
  const found = new Map<string, string>();
  for (const path of configNames.flatMap((name) => files.named(name))) {
    const folder = parentFolder(path);
    if (folder === "" || found.has(folder) || passedOver.test(folder)) continue;
    if (!(await isIgnored(folder, files))) found.set(folder, path);
  }
  const depthOf = (path: string): number => path.split("/").length;
  return [...found.values()].sort(
    (left, right) => depthOf(right) - depthOf(left) || compareText(left, right),
  );
}

/** Only the root counts: a config below it may be a fixture, a template or vendored code. */
export async function showsPrek(files: ProjectFiles): Promise<boolean> {
  const signs: [path: string, sign: RegExp][] = [
    ["prek.toml", /^/],
    [".pre-commit-config.yml", /^/],
    [".prekignore", /^/],
    [".pre-commit-config.yaml", prekSettings],
    ...prekMentions,
  ];
  for (const [path, sign] of signs) {
    const text = (await files.read(path))?.toString();
    if (text !== undefined && sign.test(text)) return true;
  }
  return false;
}

async function isIgnored(folder: string, files: ProjectFiles): Promise<boolean> {
  const steps = foldersAbove(`${folder}_`);
  for (const [depth, step] of steps.entries()) {
    let isLeftOut = false;
    for (const name of ignoreNames) {
      for (const above of steps.slice(0, depth)) {
        const rules = (await files.read(above + name))?.toString() ?? "";
        isLeftOut = verdictOf(rules, step.slice(above.length, -1)) ?? isLeftOut;
      }
    }
    if (isLeftOut) return true;
  }
  return false;
}

/** Whether the last line that matches this folder ignores it. */
function verdictOf(rules: string, folder: string): boolean | undefined {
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
