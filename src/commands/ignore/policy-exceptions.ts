// Keeps the files that the policy lets pass `junk-files` out of the advice on what to ignore.
import { GitError } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { entriesForCheck, withoutAllowed } from "../../policy/allow.js";
import { createPolicyReader } from "../../policy/inputs.js";
import { resolvePolicy } from "../../policy/resolve.js";
import type { Change, Tree } from "../../snapshot/types.js";
import { StagegateError } from "../../system/errors.js";
import { selectPaths } from "../../text/path-patterns.js";

/** The advice must work before there is a valid policy, so a broken one counts as none. */
export async function withoutPolicyExceptions(
  { repository, objects, scratch }: Session,
  tree: Tree,
  files: Change[],
): Promise<Change[]> {
  const { cwd: root, commonFolder } = repository;
  try {
    // This does not go through the policy's cache, which would write to the git folder.
    const { policy } = await resolvePolicy(
      { root, commonFolder, allowWorkingCopy: true },
      createPolicyReader(tree, objects),
      () => scratch.newFolder(),
    );
    const own = policy.rules.filter(({ check }) => check === "junk-files");
    const exclude = [...policy.exclude, ...own.flatMap(({ options }) => options.exclude ?? [])];
    return withoutAllowed(selectPaths(files, { exclude }), entriesForCheck(policy, "junk-files"));
  } catch (error) {
    if (error instanceof StagegateError && !(error instanceof GitError)) return files;
    throw error;
  }
}
