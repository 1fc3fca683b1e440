// Removes artifacts from the checkout: before a run, and after a run in which a git filter may have
// decrypted files.
import { join } from "node:path";
import { listModifiedAndUntracked } from "../../git/private-tree.js";
import type { Repository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { hasChangedSince } from "../../system/files.js";
import { discardCheckout } from "../cache-folder.js";
import { removeModuleCaches, updateMirrors, type LinkContext } from "../dependencies/links.js";
import { listLinkedModules } from "../dependencies/node.js";
import { listDependencyPaths, withoutDependencies } from "../dependencies/types.js";
import type { LastRun, CheckoutLayout } from "../state.js";
import {
  findBuilds,
  findBuildInfoInModules,
  removeAllButCaches,
  type Artifacts,
} from "./artifacts.js";
import { tryDiffTrees, isSourceFile, saveBuilds } from "./saved-builds.js";
import { removeBuildScriptOutput, removeCargoPrograms } from "./cargo-target.js";
import type { PreparedCheckout } from "./files.js";
import { removeFilteredFiles } from "./filters.js";

// One second, and the time that updating the checkout may have taken.
const sameSecondMargin = 1500;
// File times come from a clock that may be this many milliseconds behind.
const fileClockLag = 16;

type Contents = Pick<PreparedCheckout, "files" | "dependencies" | "treeId">;

/**
 * Saves build output and deletes other artifacts, except caches. Without `last`, the previous run
 * was interrupted and nothing is known about it.
 */
export async function clearBeforeRun(
  repository: Repository,
  layout: CheckoutLayout,
  contents: Contents,
  tree: Tree,
  last?: LastRun,
): Promise<void> {
  const found = await listArtifacts(layout, contents);
  if (found.paths.length === 0) return;
  const changes = last && (await tryDiffTrees(repository, last.treeId, contents.treeId));
  const hasDeletions = changes?.some(({ isDeleted }) => isDeleted) ?? true;
  const isEditedAgain =
    Date.now() - (last?.endedAt ?? 0) < sameSecondMargin &&
    changes?.some(({ bases }) => bases.length > 0);
  const artifacts: Artifacts = {
    ...found,
    keptCaches: hasDeletions || isEditedAgain ? "robust" : "all",
  };
  if (last?.hasPassed) saveBuilds(layout.cacheFolder, layout.folder, findBuilds(artifacts), last);
  const { tagged, hasRemoved } = removeAllButCaches(artifacts);
  for (const cache of tagged) {
    removeCargoPrograms(cache);
    if (hasDeletions || hasRemoved) removeBuildScriptOutput(cache, layout.folder, tree);
  }
}

/**
 * Deletes each artifact in which anything has been written since `time`, except caches. A
 * node_modules that has changed is linked anew.
 */
export async function removeArtifactsSince(
  layout: CheckoutLayout,
  contents: Contents,
  links: LinkContext,
  time: number,
): Promise<void> {
  const isChanged = (path: string): boolean =>
    hasChangedSince(join(layout.folder, path), time - fileClockLag);
  if (listLinkedModules(links).some(({ path }) => isChanged(path))) updateMirrors(links, {});
  const found = await listArtifacts(layout, contents);
  const paths = found.paths.filter(isChanged);
  removeAllButCaches({ ...found, paths, keptCaches: "robust" });
}

/**
 * Deletes the decrypted files and what tasks made from them. If that fails, the whole checkout is
 * deleted.
 */
export async function removePlainText(
  layout: CheckoutLayout,
  preparing: Promise<PreparedCheckout>,
  tree: Tree,
): Promise<void> {
  try {
    const prepared = await preparing;
    const removed = await removeFilteredFiles(prepared.files.context);
    // Compilers and linters keep pieces of the source in their caches.
    const isCompiled = removed.some(isSourceFile);
    const { tagged } = removeAllButCaches({
      ...(await listArtifacts(layout, prepared)),
      keptCaches: isCompiled ? "none" : "robust",
    });
    for (const cache of tagged) removeBuildScriptOutput(cache, layout.folder, tree);
    if (isCompiled)
      for (const path of listDependencyPaths(prepared.dependencies))
        removeModuleCaches(layout.folder, path);
  } catch {
    discardCheckout(layout.cacheFolder);
  }
}

async function listArtifacts(
  { folder }: CheckoutLayout,
  { files, dependencies }: Contents,
): Promise<Omit<Artifacts, "keptCaches">> {
  const dependencyPaths = listDependencyPaths(dependencies);
  const paths = withoutDependencies(
    (await listModifiedAndUntracked(files.context)).others,
    dependencyPaths,
  );
  return {
    folder,
    dependencyPaths,
    paths: [...paths, ...findBuildInfoInModules(folder, dependencyPaths)],
  };
}
