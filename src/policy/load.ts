// Loads the policy for a git tree, from a cache when none of its files has changed.
import { join } from "node:path";
import { readIndexTree } from "../git/index-read.js";
import type { Session } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { withUnstagedFiles } from "./ignored.js";
import { areInputsCurrent, createPolicyReader, type PolicyInputs } from "./inputs.js";
import type { PolicySearch } from "./resolve.js";
import type { LoadedPolicy } from "./types.js";

/** Loads the policy in `tree`. Without a policy file, the recommended preset applies. */
export async function loadPolicy(
  session: Session,
  tree: Tree,
  options: Omit<PolicySearch, "root" | "commonFolder">,
): Promise<LoadedPolicy> {
  const loaded = await loadThroughCache(session, tree, options);
  return options.allowWorkingCopy && !options.config
    ? withUnstagedFiles(session, tree, loaded)
    : loaded;
}

/** The parsers are imported only on a cache miss, to keep the usual run fast. */
async function loadThroughCache(
  { repository, objects, scratch }: Session,
  tree: Tree,
  options: Omit<PolicySearch, "root" | "commonFolder">,
): Promise<LoadedPolicy> {
  const search = { root: repository.cwd, commonFolder: repository.commonFolder, ...options };
  // There are two cache files, so that a push or a --config does not evict the commit's entry.
  const isUsual = search.allowWorkingCopy && !search.config;
  const file = join(
    repository.gitFolder,
    "stagegate",
    isUsual ? "policy-cache" : "other-policy-cache",
  );
  const key = JSON.stringify([search.root, search.config, search.allowWorkingCopy]);
  const cached = readCache<{ inputs: PolicyInputs; loaded: LoadedPolicy }>(file, key);
  if (cached && areInputsCurrent(cached.inputs, tree)) return cached.loaded;

  const { resolvePolicy } = await import("./resolve.js");
  const reader = createPolicyReader(tree, objects);
  const loaded = await resolvePolicy(search, reader, () => scratch.newFolder());
  writeCache(file, key, { inputs: reader.inputs, loaded });
  return loaded;
}

/** Loads the policy that applies to the next commit. This also works during an unfinished merge. */
export async function loadCurrentPolicy(
  session: Session,
  config?: string,
  tree?: Tree,
): Promise<LoadedPolicy> {
  return loadPolicy(session, tree ?? (await readIndexTree(session.repository)), {
    config,
    allowWorkingCopy: true,
  });
}
