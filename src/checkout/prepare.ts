import { rmSync } from "node:fs";
import { join } from "node:path";
import { GitError } from "../git/run.js";
import type { Session } from "../git/session.js";
import { conversionsOf } from "../git/settings.js";
import type { Files } from "./files.js";
import { readOrigin, showView, writePrivateGit, type Origin } from "./git-folder.js";
import { findLinked, mirrorLinked } from "./links.js";
import type { CheckoutRequest } from "./request.js";
import { discardCheckout, recall, versionsOf } from "./state.js";

export interface Prepared {
  treeId: string;
  linked: string[];
  origin: Origin;
  /** The settings that are kept off the disk. */
  variables: Record<string, string>;
}

/** Brings the checkout up to date by difference. `meanwhile` is work to do while git writes. */
export async function prepare(
  { repository }: Session,
  place: string,
  files: Files,
  { source, link }: CheckoutRequest,
  meanwhile: () => Promise<unknown>,
): Promise<Prepared> {
  const { root } = repository;
  const { folder, kept } = files;
  const { earlier, wasTidy, save } = recall(repository, place, files, source.tree);
  // The lock is ours, so any git that held this one is dead.
  rmSync(`${files.indexFile}.lock`, { force: true });
  const [treeId, isClean] = await Promise.all([
    source.treeId(),
    earlier && (wasTidy || succeeds(files.clean())),
  ]);
  const gitFolder = join(folder, ".git");
  const writeGit = (origin: Origin): Pick<Prepared, "origin" | "variables"> => {
    const variables = writePrivateGit(gitFolder, origin, kept);
    showView(gitFolder, origin, source.view, true);
    return { origin, variables };
  };
  // Updating the files takes longest, so all else is done beside it.
  const updated = Promise.all([
    isClean && succeeds(files.write(treeId)),
    readOrigin(repository).then(writeGit),
    meanwhile(),
  ]);
  const linked = root === undefined ? [] : findLinked(root, source.tree, link);
  const ignoreFiles = versionsOf(source.tree, ".gitignore") + kept.join();
  const [isWritten, { origin, variables }] = await updated;
  const conversions = conversionsOf(origin.settings);
  const isReused =
    isWritten &&
    earlier?.conversions === conversions &&
    (earlier.ignoreFiles === ignoreFiles || (await succeeds(files.clean())));
  // A damaged checkout only costs the time to make a new one.
  if (!isReused) {
    discardCheckout(place);
    writeGit(origin);
    await files.write(treeId);
  }
  files.shareIndex();
  const mirror = { root: root ?? folder, checkout: folder, tree: source.tree, linked };
  const state = {
    conversions,
    ignoreFiles,
    links: mirrorLinked(mirror, isReused ? earlier.links : {}),
  };
  if (!isReused || JSON.stringify(state) !== JSON.stringify(earlier)) save(state);
  return { treeId, linked, origin, variables };
}

async function succeeds(work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (error instanceof GitError) return false;
    throw error;
  }
}
