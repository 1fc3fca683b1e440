// Offers to try the tasks that `migrate --replace` has written, and adds the copies that they need.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isEventHook } from "../../git/hooks.js";
import type { WorkingSession } from "../../git/session.js";
import { emptyTree } from "../../git/tree.js";
import { loadCurrentPolicy } from "../../policy/load.js";
import { stdout, wrap, writeLines } from "../../report/terminal.js";
import { writeAtomically } from "../../system/files.js";
import { programName } from "../../system/program-name.js";
import { listSome } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { tryTasks } from "../doctor/try-tasks.js";
import { agrees } from "../init/confirm.js";
import { mergeIntoPolicy } from "./merge-policy.js";
import type { ReplacementPlan } from "./plan-replacement.js";

export async function offerTrial(
  session: WorkingSession,
  { policy: { path } }: ReplacementPlan,
  isAnswered?: boolean,
): Promise<void> {
  const { root } = session.repository;
  // The new policy is not staged yet, and an empty tree makes the one on disk count.
  const loaded = await loadCurrentPolicy(session, undefined, emptyTree());
  if (loaded.policy.tasks.every((task) => isEventHook(task.hook) || task.in === "worktree")) return;
  writeLines(stdout, [""]);
  if (!(await agrees("Try the tasks now?", isAnswered))) {
    const advice = `Tasks see no ignored file. To try them, once the policy is staged: ${programName(root)} doctor --tasks`;
    return writeLines(stdout, wrap(advice));
  }
  const trials = await tryTasks(session, loaded, []);
  const keys = (["copy", "link"] as const).filter((key) => trials[key].length > 0);
  if (keys.length === 0) return;
  const lists = Object.fromEntries(
    keys.map((key) => [key, [...loaded.policy[key], ...trials[key]]]),
  );
  const file = join(root, path);
  writeAtomically(
    file,
    mergeIntoPolicy(readFileSync(file, "utf8"), [], lists, []),
    statSync(file).mode,
  );
  writeLines(
    stdout,
    keys.map((key) => visible(`stagegate: added ${listSome(trials[key])} to ${key} in ${path}`)),
  );
}
