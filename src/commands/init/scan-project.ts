import { findSupplies } from "../../checkout/dependencies/find.js";
import { findProgram } from "../../checkout/programs.js";
import { fixturesOption } from "../../checks/support/fixtures.js";
import { listUntracked } from "../../git/inventory.js";
import type { WorkingSession } from "../../git/session.js";
import type { Tree } from "../../git/tree.js";
import { toTasks } from "../../policy/tasks.js";
import type { Policy } from "../../policy/types.js";
import { openProject } from "../../project/open.js";
import { groupBy, memoize, unique } from "../../system/collections.js";
import { baseName, compareText, folderOf, foldersAbove } from "../../text/names.js";
import { matchAny } from "../../text/patterns.js";
import type { Survey } from "./types.js";

const isBorrowed = matchAny([
  ...fixturesOption.fixtures.default,
  "{vendor,vendored,third_party,third-party,3rdparty,Pods}/",
]);
const isExample = matchAny(["{example,examples,samples,template,templates,template-*}/"]);

export async function surveyProject(
  { repository }: WorkingSession,
  tree: Tree,
  policy: Policy,
): Promise<Survey> {
  const { root } = repository;
  const { untracked, ignored } = await listUntracked(repository);
  const supplies = await findSupplies(repository, tree, policy);
  const project = openProject(root, tree);
  // A new project may not ignore these yet.
  const isInstalled = /(^|\/)(node_modules|site-packages|\.?venv|\.yarn)\//;
  const all = unique([...Array.from(tree.below(""), ({ path }) => path), ...untracked])
    .filter((path) => !isInstalled.test(path))
    .map((path) => ({ path, depth: path.split("/").length }))
    .sort((left, right) => left.depth - right.depth || compareText(left.path, right.path))
    .map(({ path }) => path);
  const isForeign = memoize(isForeignFolder);
  const paths = all.filter((path) => !isForeign(folderOf(path)));
  const byName = groupBy(paths, baseName);
  return {
    ...project,
    read: memoize((path: string) => project.read(path)),
    named: (name) => byName.get(name) ?? [],
    paths,
    foreign: all.filter((path) => isForeign(folderOf(path))),
    ignored,
    hasProgram: (cwd, name) =>
      toTasks({ probe: { run: name, cwd } }).some((task) =>
        findProgram(root, task, name, supplies),
      ),
  };
}

/** The folder that makes this path foreign. */
export function foreignFolderOf(path: string): string {
  return foldersAbove(path).find(isForeignFolder) ?? folderOf(path);
}

function isForeignFolder(folder: string): boolean {
  return isBorrowed(`${folder}_`) || isExample(`${folder}_`);
}

/** The folders of vendored code and test inputs that hold such files. */
export function borrowedFolders({ foreign }: Survey, names: RegExp): string[] {
  const folders = unique(foreign.filter((path) => names.test(path)).map(folderOf));
  return unique(
    folders.flatMap(
      (folder) => foldersAbove(`${folder}_`).find((one) => isBorrowed(`${one}_`)) ?? [],
    ),
  );
}
