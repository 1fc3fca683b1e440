import { readIndex } from "../git/index-file.js";
import { nextParents } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { loadPolicy } from "../policy/load.js";
import type { LoadedPolicy } from "../policy/types.js";

/** The policy that the next commit is judged by. An unfinished merge is no obstacle. */
export async function currentPolicy(session: Session, config?: string): Promise<LoadedPolicy> {
  const { tree } = await readIndex(session.repository, nextParents(session.repository));
  return loadPolicy(session, tree, { config, allowWorkingCopy: true });
}
