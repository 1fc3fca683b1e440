// Detects edits to policy files that are not staged, and so have no effect yet.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathspec } from "../shell/quote.js";
import type { Tree } from "../snapshot/types.js";
import { readIfPresent } from "../system/files.js";
import { gitVariablePrefix } from "../system/program-name.js";
import { decodeText } from "../text/decode.js";
import { searchedNames, type LoadedPolicy } from "./types.js";

export function unstagedPolicyNotices(root: string, tree: Tree, loaded: LoadedPolicy): string[] {
  return unstagedPolicies(root, tree, loaded).map(
    ({ problem, command }) => `${problem}. Stage them: ${command}`,
  );
}

/** Lists the policy files with unstaged changes, each with the command that stages it. */
export function unstagedPolicies(
  root: string,
  tree: Tree,
  loaded: LoadedPolicy,
): { problem: string; command: string }[] {
  const edited = Object.entries(loaded.stagedTexts).filter(([path, staged]) => {
    const working = readIfPresent(join(root, path));
    if (!working) return !tree.get(path)?.skipWorktree;
    return policyPart(path, decodeText(working) ?? "") !== policyPart(path, staged);
  });
  const higherPriority = higherPriorityPolicies(root, loaded).filter(
    (name) => !loaded.ignored?.includes(name),
  );
  return [...higherPriority, ...edited.map(([path]) => path)].map((path) => ({
    problem: `${path} has unstaged changes, and only the staged policy counts`,
    command: `${gitVariablePrefix(root)}git add ${pathspec(path)}`,
  }));
}

/** The files on disk that would take priority over the staged policy if they were staged. */
export function higherPriorityPolicies(root: string, loaded: LoadedPolicy): string[] {
  const rank =
    loaded.file && loaded.file in loaded.stagedTexts ? searchedNames.indexOf(loaded.file) : 0;
  return searchedNames
    .slice(0, rank)
    .filter((name) => name !== "package.json" && existsSync(join(root, name)));
}

function policyPart(path: string, text: string): string {
  if (path !== "package.json") return text.replaceAll("\r\n", "\n");
  try {
    return JSON.stringify((JSON.parse(text) as { stagegate?: unknown }).stagegate);
  } catch {
    return text;
  }
}
