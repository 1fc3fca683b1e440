// Brings the checkout up to date for a run: its tracked files, its git folder, its dependencies and
// its saved builds.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { unlessGitFails } from "../git/run.js";
import type { Session } from "../git/session.js";
import { conversionChecksum } from "../git/settings.js";
import { once } from "../system/collections.js";
import { discardCheckout } from "./cache-folder.js";
import { findDependencies } from "./dependencies/find.js";
import { linkAndCopy, dependencyPatterns } from "./dependencies/link-and-copy.js";
import { storePackageCopies } from "./dependencies/package-store.js";
import {
  readRealRepoState,
  writeView,
  writePrivateGit,
  type RealRepoState,
} from "./repository/git-folder.js";
import type { CheckoutRequest, CheckoutPurpose, GitView } from "./request.js";
import { loadSavedState, fileVersions, type CheckoutLayout, type CheckoutState } from "./state.js";
import { restoreBuilds } from "./tree/saved-builds.js";
import { createCheckoutFiles, type PreparedCheckout } from "./tree/files.js";
import { readFilterNames, mayDecrypt } from "./tree/filters.js";

/**
 * Updates only what differs from the last run, or else makes a new checkout. `onPlainText` is
 * called before a git filter may decrypt files.
 */
export async function prepareCheckout(
  session: Session,
  layout: CheckoutLayout,
  { source, policy, progress }: CheckoutRequest,
  purpose: CheckoutPurpose & { onPlainText: () => void },
): Promise<PreparedCheckout> {
  const { repository } = session;
  const { tree } = source;
  const saved = loadSavedState(repository, layout, tree);
  const { previous, last } = saved;
  // This run holds the checkout's lock, so an index lock can only be left from a dead git process.
  rmSync(`${layout.indexFile}.lock`, { force: true });
  const dependencies = once(() => findDependencies(repository, tree, policy));
  const kept = once(async () => dependencyPatterns(policy, await dependencies()));
  const realRepo = readRealRepoState(repository);
  const [treeId, filters, { settings }] = await Promise.all([
    source.treeId(),
    previous?.filters ?? readFilterNames(session, tree),
    realRepo,
  ]);
  const files = createCheckoutFiles(session, layout, {
    realRepo,
    filters,
    kept,
    wanted: purpose.files,
    progress,
  });
  if (mayDecrypt(filters, settings)) purpose.onPlainText();

  const conversions = conversionChecksum(settings);
  const writeGit = async (): Promise<Record<string, string>> =>
    writeGitFolderWithView(layout, await realRepo, await kept(), source.view);
  async function update(state: CheckoutState): Promise<boolean> {
    if (!last?.isTidy) await files.clean();
    // Updating the files takes longest, so the git folder is written at the same time.
    await Promise.all([files.write(treeId), gitVariables()]);
    if (!last?.isTidy && state.ignoreFiles !== fileVersions(tree, ".gitignore"))
      await files.clean();
    return true;
  }
  const gitVariables = once(writeGit);
  // If git fails to update a damaged checkout, a new one is made.
  const isReused =
    previous?.conversions === conversions && (await unlessGitFails(update(previous))) === true;
  if (!isReused) discardCheckout(layout.cacheFolder);
  const variables = await (isReused ? gitVariables() : writeGit());
  if (!isReused) await files.write(treeId);

  const prepared = {
    files,
    treeId,
    realRepo: await realRepo,
    dependencies: await dependencies(),
    kept: await kept(),
    variables,
    isReused,
  };
  storePackageCopies(layout);
  const dependencyState = linkAndCopy(
    repository,
    layout,
    tree,
    prepared.dependencies,
    isReused ? previous : undefined,
  );
  const state = {
    conversions,
    filters,
    ignoreFiles: fileVersions(tree, ".gitignore"),
    ...dependencyState,
  };
  const isSame = isReused && JSON.stringify(state) === JSON.stringify(previous);
  if (!isSame) saved.save(state);
  if (isReused && !(isSame && last?.isTidy)) {
    const { clearBeforeRun } = await import("./tree/clean.js");
    await clearBeforeRun(repository, layout, prepared, tree, last);
  }
  await restoreBuilds(session, layout, { commands: purpose.commands, treeId });
  return prepared;
}

function writeGitFolderWithView(
  { folder, cone }: CheckoutLayout,
  realRepo: RealRepoState,
  kept: string[],
  view: GitView,
): Record<string, string> {
  const gitFolder = join(folder, ".git");
  const variables = writePrivateGit(gitFolder, realRepo, kept, cone);
  writeView(gitFolder, realRepo, view, true);
  return variables;
}
