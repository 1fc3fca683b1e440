// Reads and sets the policy of a server repository, whose git config names the file under
// stagegate.policy.
import type { Repository } from "../git/repository.js";
import { git, gitText } from "../git/run.js";
import type { Session } from "../git/session.js";
import { emptyTree } from "../git/tree.js";
import { loadPolicy } from "../policy/load.js";
import type { LoadedPolicy } from "../policy/types.js";
import { StagegateError } from "../system/errors.js";

const setting = "stagegate.policy";

/** Loads the policy from `file`, or else from the file that the repository's git config names. */
export async function loadServerPolicy(session: Session, file?: string): Promise<LoadedPolicy> {
  const config =
    file ?? (await gitText(session.repository, ["config", "--local", setting], { allow: [1] }));
  if (config === "") {
    throw new StagegateError(
      "this server has no policy, so nothing can be checked",
      "Its administrator can set one: stagegate install --server --config FILE",
    );
  }
  return loadPolicy(session, emptyTree(), { config, allowWorkingCopy: false });
}

/** Records the policy file in the repository's git config. Undefined removes the setting. */
export async function setServerPolicy(
  repository: Repository,
  file: string | undefined,
): Promise<void> {
  // Exit status 5 means that there was nothing to unset.
  await git(repository, ["config", "--local", ...(file ? [setting, file] : ["--unset", setting])], {
    allow: [5],
  });
}
