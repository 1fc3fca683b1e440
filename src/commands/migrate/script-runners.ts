// Finds the runners whose hooks are plain scripts: husky, simple-git-hooks and a tracked folder.
import { posix } from "node:path";
import { Unsupported } from "../../foreign/conversion.js";
import { folderAt, readManifest } from "../../foreign/lint-staged/package-scripts.js";
import type { Project } from "../../foreign/project.js";
import { loadsHusky } from "../../foreign/scripts/clean.js";
import { gitHooks, type HookScript, type ScriptRunner } from "../../foreign/scripts/types.js";
import { parseData } from "../../policy/document.js";
import { isRecord, unique } from "../../system/collections.js";
import { baseName, folderOf } from "../../text/names.js";
import { isSample, manifestPaths, searchScripts } from "./manifests.js";

/** The folder in the working tree that git takes hooks from now, from the root. */
export interface ActiveFolder {
  path: string;
  isHusky: boolean;
}

const configNames = {
  husky: [
    ".huskyrc",
    ...["json", "yaml", "yml", "js", "cjs"].map((end) => `.huskyrc.${end}`),
    "husky.config.js",
    "husky.config.cjs",
  ],
  "simple-git-hooks": [".", ""].flatMap((start) =>
    ["cjs", "js", "mjs", "json"].map((end) => `${start}simple-git-hooks.${end}`),
  ),
};

export async function findScriptRunners(
  project: Project,
  active?: ActiveFolder,
): Promise<ScriptRunner[]> {
  // Git has one hooks folder, so there is one to carry, even in a clone that has not set it yet.
  const folder = active ?? huskyFolderOf(project) ?? trackedFolderOf(project);
  const inFolder = folder && readFolder(project, folder);
  const configured = [
    inFolder?.name === "husky" ? undefined : await readConfig(project, "husky"),
    await readConfig(project, "simple-git-hooks"),
  ];
  return [inFolder, ...configured].filter((runner) => runner !== undefined);
}

function huskyFolderOf(project: Project): ActiveFolder | undefined {
  const call = /(?:cd (\S+) *&& *(?:\S+ )*?)?\bhusky(?: install)? +(?!install\b)([\w.][\w./-]*)/;
  const named = searchScripts(project, call).map(({ folder, match }) =>
    folderAt(folderAt(folder, match[1] ?? "."), match[2] ?? ""),
  );
  const usual = gitHooks
    .flatMap((hook) => project.named(hook))
    .map(folderOf)
    .filter((path) => /(^|\/)\.husky\/$/.test(path) && !isSample(path));
  const path = unique([...named, ".husky/", ...usual]).find((one) => hasHooks(project, one));
  return path === undefined ? undefined : { path, isHusky: true };
}

function trackedFolderOf(project: Project): ActiveFolder | undefined {
  const named = searchScripts(project, /core\.hookspath['"]?[ =]+['"]?([\w.][\w./-]*)/i);
  const path = [
    ...named.map(({ match }) => folderAt("", match[1] ?? "")),
    ".githooks/",
    ".git-hooks/",
  ].find((one) => !one.startsWith(".git/") && hasHooks(project, one));
  return path === undefined ? undefined : { path, isHusky: false };
}

function hasHooks(project: Project, folder: string): boolean {
  return gitHooks.some((hook) => project.read(folder + hook) !== undefined);
}

function readFolder(project: Project, { path, isHusky }: ActiveFolder): ScriptRunner {
  const hasPrelude = gitHooks.some((hook) => loadsHusky(project.read(path + hook) ?? ""));
  // Only husky 9 generates a script for each hook, and only it does without the prelude.
  const isNine = isHusky && (project.read(`${path}_/h`) !== undefined || !hasPrelude);
  const omitted: string[] = [];
  const scripts = gitHooks.flatMap((hook): HookScript[] => {
    // Where stagegate was installed into this folder, the earlier script has this name.
    const source = [`${path}${hook}.before-stagegate`, path + hook].find(
      (name) => project.read(name) !== undefined,
    );
    const text = source && project.read(source)?.replaceAll("\r\n", "\n");
    if (!source || !text || /^# stagegate-managed-/m.test(text)) return [];
    if (!isHusky && !project.isTracked(path + hook))
      omitted.push(`${source}: it is not tracked, so it may be yours alone.`);
    const stopsAtFailure = isNine || loadsHusky(text);
    return [{ hook, text, source: path + hook, isFile: true, stopsAtFailure, cwd: "" }];
  });
  return { name: isHusky ? "husky" : `./${path}`, path: path.slice(0, -1), scripts, omitted };
}

async function readConfig(
  project: Project,
  name: keyof typeof configNames,
): Promise<ScriptRunner | undefined> {
  for (const manifest of manifestPaths(project)) {
    const folder = folderOf(manifest);
    const inline = readManifest(project, manifest)[name];
    const files = typeof inline === "string" ? [inline] : configNames[name];
    const file = files
      .map((one) => posix.join(folder, one))
      .find((one) => project.read(one) !== undefined);
    if (!file && !isRecord(inline)) continue;
    // Husky looks in package.json first, and simple-git-hooks last.
    const path = file && !(name === "husky" && isRecord(inline)) ? file : manifest;
    try {
      const data = path === manifest ? inline : await readData(project, path);
      const hooks = name === "husky" && isRecord(data) ? data.hooks : data;
      const scripts = gitHooks.flatMap((hook): HookScript[] => {
        const line = isRecord(hooks) ? hooks[hook] : undefined;
        if (line && typeof line !== "string")
          throw new Unsupported(`its ${hook} is not a plain command`);
        if (typeof line !== "string") return [];
        const [text, cwd] =
          name === "husky" ? [withHuskyVariables(hook, line), folder] : [line, ""];
        return [
          { hook, text, cwd, source: `${path} (${hook})`, isFile: false, stopsAtFailure: false },
        ];
      });
      return { name, path, scripts, omitted: [] };
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      return { name, path, scripts: [], omitted: [`${path}: ${error.message}.`] };
    }
  }
  return undefined;
}

async function readData(project: Project, path: string): Promise<unknown> {
  const text = project.read(path) ?? "";
  if (!/\.[cm]?js$/.test(baseName(path))) return parseData(path, Buffer.from(text)).data;
  const { readExport } = await import("../../foreign/lint-staged/code.js");
  const data = readExport(text);
  if (!isRecord(data)) throw new Unsupported("it exports something from elsewhere");
  return data;
}

/** Husky 4 passes git's arguments and input in variables, which any script down the line may read. */
function withHuskyVariables(hook: string, line: string): string {
  if (hook === "pre-commit") return line;
  const input = /^(pre-push|post-rewrite)$/.test(hook) ? ' HUSKY_GIT_STDIN="$(cat)"' : "";
  return `export HUSKY_GIT_PARAMS="$*"${input}\n${line}`;
}
