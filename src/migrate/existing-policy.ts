import { existsSync } from "node:fs";
import { join } from "node:path";
import { hasPolicyKey } from "../policy/discover.js";
import { policyNames, preCommitName } from "../policy/types.js";
import type { Tree } from "../snapshot/types.js";
import { readIfPresent } from "../system/files.js";

/** A policy in stagegate's own format, staged or on disk. */
export function findExistingPolicy(root: string, tree: Tree): string | undefined {
  return policyNames.find((name) =>
    name === "package.json"
      ? hasPolicyKey(readIfPresent(join(root, name))?.toString() ?? "")
      : name !== preCommitName && (existsSync(join(root, name)) || tree.get(name)),
  );
}
