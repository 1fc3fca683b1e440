// Lists a project's files, tracked or not, in the form from which `init` detects the tools in use.
import { parse as parseJson } from "jsonc-parser";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { findProgram } from "../../checkout/programs.js";
import { listUntrackedAndIgnored } from "../../git/inventory.js";
import type { WorkingSession } from "../../git/session.js";
import type { Tree } from "../../git/tree.js";
import { toTasks } from "../../policy/tasks.js";
import type { Policy } from "../../policy/types.js";
import { openProject } from "../../project/open.js";
import { groupBy, memoize, unique } from "../../system/collections.js";
import { isInside } from "../../system/files.js";
import { baseName, compareText, parentFolder } from "../../text/paths.js";
import { parseTomlOrEmpty } from "../../text/toml.js";
import { starterTools } from "../../tools/registry.js";
import { isThirdPartyFolder } from "../../tools/support/third-party.js";
import type { ScannedProject } from "../../tools/types.js";

export async function scanProject(
  { repository }: WorkingSession,
  tree: Tree,
  policy: Policy,
): Promise<ScannedProject> {
  const { root } = repository;
  const { untracked, ignored } = await listUntrackedAndIgnored(repository);
  const dependencies = await findDependencies(repository, tree, policy);
  const files = openProject(root, tree);
  // A new project may not ignore its installed dependencies yet.
  const isInstalled = /(^|\/)(node_modules|site-packages|\.?venv|\.yarn)\//;
  const all = unique([...Array.from(tree.below(""), ({ path }) => path), ...untracked])
    .filter((path) => !isInstalled.test(path))
    .map((path) => ({ path, depth: path.split("/").length }))
    .sort((left, right) => left.depth - right.depth || compareText(left.path, right.path))
    .map(({ path }) => path);
  const isForeign = memoize(isThirdPartyFolder);
  const paths = all.filter((path) => !isForeign(parentFolder(path)));
  const byName = groupBy(paths, baseName);
  const locate = (cwd: string, name: string): string[] =>
    toTasks({ probe: { run: name, cwd } }).flatMap(
      (task) => findProgram(root, task, name, dependencies) ?? [],
    );
  const project: ScannedProject = {
    ...files,
    read: memoize((path: string) => files.read(path)),
    named: (name) => byName.get(name) ?? [],
    paths,
    thirdParty: all.filter((path) => isForeign(parentFolder(path))),
    ignored,
    hasProgram: (cwd, name) => locate(cwd, name).length > 0,
    hasOwnProgram: (cwd, name) =>
      locate(cwd, name).some((file) =>
        [root, ...dependencies.environments.map(({ source }) => source)].some((top) =>
          isInside(top, file),
        ),
      ),
    readJson: (path): unknown => parseJson(project.read(path) ?? "{}"),
    readToml: (path) => parseTomlOrEmpty(project.read(path) ?? ""),
    detectTool: (name) => starterTools.find((tool) => tool.name === name)?.detect(project) ?? [],
  };
  return project;
}
