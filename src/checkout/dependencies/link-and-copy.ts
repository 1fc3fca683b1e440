// Links and copies the working tree's dependencies into the checkout.
import type { Repository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { ignoreLine } from "../../shell/quote.js";
import { baseName } from "../../text/paths.js";
import type { CheckoutRequest } from "../request.js";
import type { CheckoutLayout, CheckoutState } from "../state.js";
import { removeCopies, updateCopies } from "./copies.js";
import { updateMirrors } from "./links.js";
import { writePlugAndPlay } from "./plug-and-play.js";
import { listDependencyPaths, type Dependencies } from "./types.js";

/** Returns the part of the checkout's state that lets the next run skip what has not changed. */
export function linkAndCopy(
  { cwd: root }: Repository,
  { folder }: CheckoutLayout,
  tree: Tree,
  { linked, copied, rewritten }: Dependencies,
  previous?: CheckoutState,
): Pick<CheckoutState, "links" | "copies" | "copiedAt"> {
  const context = { root, checkout: folder, tree, linked, copied };
  const copies = [...copied, ...rewritten].map(({ path }) => path);
  const hasSameCopies = copies.join() === previous?.copies.join();
  removeCopies(context, previous?.copies.filter((path) => !copies.includes(path)) ?? []);
  // A folder of links leaves out the copied paths, so it is rebuilt when the set of copies changes.
  const stamps = Object.entries(previous?.links ?? {}).map(
    ([path, known]) => [path, hasSameCopies ? known : {}] as const,
  );
  const links = updateMirrors(context, Object.fromEntries(stamps));
  updateCopies({ ...context, copiedAt: previous?.copiedAt ?? 0 });
  for (const map of rewritten) writePlugAndPlay(root, folder, map);
  return { links, copies, copiedAt: copied.length > 0 ? Date.now() + 1 : 0 };
}

/**
 * Ignore patterns that protect the dependencies from `git clean`. They include the policy's bare
 * names, so that a node_modules which a task creates does not count as untracked.
 */
export function dependencyPatterns(
  { link, copy }: CheckoutRequest["policy"],
  dependencies: Dependencies,
): string[] {
  const names = [...link, ...copy].filter((entry) => !entry.includes("/"));
  const paths = listDependencyPaths(dependencies).filter(
    (path) => !path.startsWith("../") && !names.includes(baseName(path)),
  );
  return [...names, ...paths.map(ignoreLine)];
}
