import { readIndexTree } from "../git/index-file.js";
import type { Session } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import { loadPolicy } from "./load.js";
import type { LoadedPolicy } from "./types.js";

/** The policy that the next commit is judged by. An unfinished merge is no obstacle. */
export async function currentPolicy(
  session: Session,
  config?: string,
  tree?: Tree,
): Promise<LoadedPolicy> {
  return loadPolicy(session, tree ?? (await readIndexTree(session.repository)), {
    config,
    allowWorkingCopy: true,
  });
}
