// Removes artifacts from the checkout: before a run, and after a run in which a git filter may have
// decrypted files.
import { survey } from "../../git/private-tree.js";
import type { Repository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { discardCheckout } from "../cache-folder.js";
import { removeModuleCaches } from "../dependencies/links.js";
import { listDependencyPaths, withoutDependencies } from "../dependencies/types.js";
import type { LastRun, Layout } from "../state.js";
import { findBuilds, recordsInModules, removeAllButCaches, type Artifacts } from "./artifacts.js";
import { changesBetween, isSourceFile, shelveBuilds } from "./builds.js";
import { forgetBuildScripts, removeCargoPrograms } from "./cargo-target.js";
import type { Prepared } from "./files.js";
import { removeFilteredFiles } from "./filters.js";

type Contents = Pick<Prepared, "files" | "dependencies" | "treeId">;

/**
 * Saves build output and deletes other artifacts, except caches. Without `last`, the previous run
 * was interrupted and nothing is known about it.
 */
export async function clearBeforeRun(
  repository: Repository,
  layout: Layout,
  contents: Contents,
  tree: Tree,
  last?: LastRun,
): Promise<void> {
  const found = await listArtifacts(layout, contents);
  if (found.paths.length === 0) return;
  const changes = last && (await changesBetween(repository, last.treeId, contents.treeId));
  const hasDeletions = changes?.some(({ isDeleted }) => isDeleted) ?? true;
  const artifacts: Artifacts = { ...found, trust: hasDeletions ? "known" : "all" };
  if (last?.hasPassed) shelveBuilds(layout.place, layout.folder, findBuilds(artifacts), last);
  const { tagged, hasRemoved } = removeAllButCaches(artifacts);
  for (const cache of tagged) {
    removeCargoPrograms(cache);
    if (hasDeletions || hasRemoved) forgetBuildScripts(cache, layout.folder, tree);
  }
}

/**
 * Deletes the decrypted files and what tasks made from them. If that fails, the whole checkout is
 * deleted.
 */
export async function removePlainText(
  layout: Layout,
  preparing: Promise<Prepared>,
  tree: Tree,
): Promise<void> {
  try {
    const prepared = await preparing;
    const removed = await removeFilteredFiles(prepared.files.context);
    // Compilers and linters keep pieces of the source in their caches.
    const isCompiled = removed.some(isSourceFile);
    const { tagged } = removeAllButCaches({
      ...(await listArtifacts(layout, prepared)),
      trust: isCompiled ? "none" : "known",
    });
    for (const cache of tagged) forgetBuildScripts(cache, layout.folder, tree);
    if (isCompiled)
      for (const path of listDependencyPaths(prepared.dependencies))
        removeModuleCaches(layout.folder, path);
  } catch {
    discardCheckout(layout.place);
  }
}

async function listArtifacts(
  { folder }: Layout,
  { files, dependencies }: Contents,
): Promise<Omit<Artifacts, "trust">> {
  const dependencyPaths = listDependencyPaths(dependencies);
  const paths = withoutDependencies((await survey(files.context)).others, dependencyPaths);
  return {
    folder,
    dependencyPaths,
    paths: [...paths, ...recordsInModules(folder, dependencyPaths)],
  };
}
