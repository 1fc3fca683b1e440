// Brings the checkout up to date for a run: its tracked files, its git folder, its dependencies and
// its saved builds.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { unlessGitFails } from "../git/run.js";
import type { Session } from "../git/session.js";
import { conversionsOf } from "../git/settings.js";
import { once } from "../system/collections.js";
import { discardCheckout } from "./cache-folder.js";
import { findDependencies } from "./dependencies/find.js";
import { linkAndCopy, keptPatterns } from "./dependencies/link-and-copy.js";
import { readOrigin, showView, writePrivateGit, type Origin } from "./repository/git-folder.js";
import type { CheckoutRequest, CheckoutPurpose, View } from "./request.js";
import { recall, versionsOf, type Layout, type State } from "./state.js";
import { restoreBuilds } from "./tree/builds.js";
import { filesAt, type Prepared } from "./tree/files.js";
import { filtersNamed, mayDecrypt } from "./tree/filters.js";

/**
 * Updates only what differs from the last run, or else makes a new checkout. `onPlainText` is
 * called before a git filter may decrypt files.
 */
export async function prepare(
  session: Session,
  layout: Layout,
  { source, policy, progress }: CheckoutRequest,
  purpose: CheckoutPurpose & { onPlainText: () => void },
): Promise<Prepared> {
  const { repository } = session;
  const { tree } = source;
  const memory = recall(repository, layout, tree);
  const { previous: earlier, last } = memory;
  // This run holds the checkout's lock, so an index lock can only be left from a dead git process.
  rmSync(`${layout.indexFile}.lock`, { force: true });
  const dependencies = once(() => findDependencies(repository, tree, policy));
  const kept = once(async () => keptPatterns(policy, await dependencies()));
  const origin = readOrigin(repository);
  const [treeId, filters, { settings }] = await Promise.all([
    source.treeId(),
    earlier?.filters ?? filtersNamed(session, tree),
    origin,
  ]);
  const files = filesAt(session, layout, {
    origin,
    filters,
    kept,
    wanted: purpose.files,
    progress,
  });
  if (mayDecrypt(filters, settings)) purpose.onPlainText();

  const conversions = conversionsOf(settings);
  const writeGit = async (): Promise<Record<string, string>> =>
    writeGitFor(layout, await origin, await kept(), source.view);
  async function update(state: State): Promise<boolean> {
    if (!last?.isTidy) await files.clean();
    // Updating the files takes longest, so the git folder is written at the same time.
    await Promise.all([files.write(treeId), gitVariables()]);
    if (!last?.isTidy && state.ignoreFiles !== versionsOf(tree, ".gitignore")) await files.clean();
    return true;
  }
  const gitVariables = once(writeGit);
  // If git fails to update a damaged checkout, a new one is made.
  const isKept =
    earlier?.conversions === conversions && (await unlessGitFails(update(earlier))) === true;
  if (!isKept) discardCheckout(layout.place);
  const variables = await (isKept ? gitVariables() : writeGit());
  if (!isKept) await files.write(treeId);

  const prepared = {
    files,
    treeId,
    origin: await origin,
    dependencies: await dependencies(),
    kept: await kept(),
    variables,
    isKept,
  };
  const dependencyPaths = linkAndCopy(
    repository,
    layout,
    tree,
    prepared.dependencies,
    isKept ? earlier : undefined,
  );
  const state = {
    conversions,
    filters,
    ignoreFiles: versionsOf(tree, ".gitignore"),
    ...dependencyPaths,
  };
  const isSame = isKept && JSON.stringify(state) === JSON.stringify(earlier);
  if (!isSame) memory.save(state);
  if (isKept && !(isSame && last?.isTidy)) {
    const { clearBeforeRun } = await import("./tree/clean.js");
    await clearBeforeRun(repository, layout, prepared, tree, last);
  }
  await restoreBuilds(repository, layout, { commands: purpose.commands, treeId });
  return prepared;
}

function writeGitFor(
  { folder, cone }: Layout,
  origin: Origin,
  kept: string[],
  view: View,
): Record<string, string> {
  const gitFolder = join(folder, ".git");
  const variables = writePrivateGit(gitFolder, origin, kept, cone);
  showView(gitFolder, origin, view, true);
  return variables;
}
