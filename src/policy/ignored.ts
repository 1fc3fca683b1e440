// Tells policy files that the user forgot to stage from those that git ignores. An ignored policy
// is personal or generated, and git would refuse to stage it.
import { join, resolve } from "node:path";
import { checkIgnore } from "../git/path-rules.js";
import { unlessGitFails } from "../git/run.js";
import type { Session } from "../git/session.js";
import { pathspec } from "../shell/quote.js";
import type { Tree } from "../snapshot/types.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { gitVariablePrefix } from "../system/program-name.js";
import { areInputsCurrent, createPolicyReader, type PolicyInputs } from "./inputs.js";
import type { LoadedPolicy } from "./types.js";
import { higherPriorityPolicies } from "./unstaged-edits.js";

/** Fills in `ignored`, and adds a notice if the policy in use is neither staged nor ignored. */
export async function withUnstagedFiles(
  session: Session,
  tree: Tree,
  loaded: LoadedPolicy,
): Promise<LoadedPolicy> {
  const { file, stagedTexts, notices } = loaded;
  if (!file) return loaded;
  const isStaged = file in stagedTexts;
  const paths = isStaged ? higherPriorityPolicies(session.repository.cwd, loaded) : [file];
  if (paths.length === 0) return loaded;
  const ignored = await ignoredPolicies(session, tree, paths);
  const stage = `${gitVariablePrefix(session.repository.root)}git add ${pathspec(file)}`;
  const notice = `${file} is not staged, so its working copy was used. Stage it: ${stage}`;
  return {
    ...loaded,
    ignored,
    notices: isStaged || ignored.includes(file) ? notices : [notice, ...notices],
  };
}

/**
 * Returns the `paths` that git ignores. An ignored policy is there on every run, so the answer is
 * cached until the root .gitignore or the file with the matching rule changes.
 */
async function ignoredPolicies(
  { repository, objects }: Session,
  tree: Tree,
  paths: string[],
): Promise<string[]> {
  const cache = join(repository.gitFolder, "stagegate", "ignored-policy-cache");
  const key = JSON.stringify([repository.cwd, paths]);
  const cached = readCache<PolicyInputs>(cache, key);
  if (cached && areInputsCurrent(cached, tree)) return paths;

  const rules = await unlessGitFails(checkIgnore(repository, paths));
  const matches = [...(rules ?? [])].filter(([, { pattern }]) => !pattern.startsWith("!"));
  if (matches.length === paths.length) {
    const reader = createPolicyReader(tree, objects);
    for (const source of [".gitignore", ...matches.map(([, rule]) => rule.source)])
      reader.fromDisk(resolve(repository.cwd, source));
    writeCache(cache, key, reader.inputs);
  }
  return matches.map(([path]) => path);
}
