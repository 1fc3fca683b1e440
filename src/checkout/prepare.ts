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

/** Brings the checkout up to date by difference. `onPlainText` is called before a filter may decrypt. */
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
  // The lock is ours, so any git that held this one is dead.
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
    // Updating the files takes longest, so all else is done beside it.
    await Promise.all([files.write(treeId), gitVariables()]);
    if (!last?.isTidy && state.ignoreFiles !== versionsOf(tree, ".gitignore")) await files.clean();
    return true;
  }
  const gitVariables = once(writeGit);
  // A damaged checkout only costs the time to make a new one.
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
