// Finds a project's hooks that are plain scripts: those of husky, of simple-git-hooks, and of a
// committed folder such as .githooks/.
import { searchPackageScripts } from "../project/manifests.js";
import type { Project } from "../project/project.js";
import { resolveFolder } from "../shell/package-scripts.js";
import { findHuskyFolder, readHuskyConfig, readHuskyFolder } from "./husky/read.js";
import { loadsHusky } from "./husky/runner.js";
import { hasHooks, readHookFolder, type ActiveFolder, type ScriptRunner } from "./scripts/read.js";
import { readSimpleGitHooksConfig } from "./simple-git-hooks/read.js";

export async function findScriptRunners(
  project: Project,
  active?: ActiveFolder,
): Promise<ScriptRunner[]> {
  // Git has only one hooks folder, so only one is converted. It is looked for even in a clone that
  // has not set core.hooksPath yet.
  const folder = active ?? findHuskyFolder(project) ?? findTrackedFolder(project);
  const inFolder =
    folder && (folder.isHusky ? readHuskyFolder : readTrackedFolder)(project, folder.path);
  const configured = [
    folder?.isHusky ? undefined : await readHuskyConfig(project),
    await readSimpleGitHooksConfig(project),
  ];
  return [inFolder, ...configured].filter((runner) => runner !== undefined);
}

function findTrackedFolder(project: Project): ActiveFolder | undefined {
  const named = searchPackageScripts(project, /core\.hookspath['"]?[ =]+['"]?([\w.][\w./-]*)/i);
  const path = [
    ...named.map(({ match }) => resolveFolder("", match[1] ?? "")),
    ".githooks/",
    ".git-hooks/",
  ].find((candidate) => !candidate.startsWith(".git/") && hasHooks(project, candidate));
  return path === undefined ? undefined : { path, isHusky: false };
}

function readTrackedFolder(project: Project, folder: string): ScriptRunner {
  const scripts = readHookFolder(project, folder, loadsHusky);
  const omitted = scripts
    .filter(({ source }) => !project.isTracked(source))
    .map(({ readFrom }) => `${readFrom}: it is not tracked, so other clones may not have it.`);
  return { name: `./${folder}`, path: folder.slice(0, -1), scripts, omitted };
}
