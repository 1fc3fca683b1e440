import { readFileSync, writeFileSync } from "node:fs";
import type { Remedy } from "../checks/support/check.js";
import { readIndexTree } from "../git/index-file.js";
import { decodeIn } from "../git/history.js";
import { writeTree } from "../git/index-update.js";
import { cleanMessage, cleanupOf } from "../git/message-file.js";
import { nextParents } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import { loadPolicy } from "../policy/load.js";
import { createSnapshot } from "../snapshot/create.js";
import { planMessageTasks } from "../tasks/messages.js";
import { choose } from "./choose.js";
import { hasErrors, type Outcome } from "./findings.js";
import { judgeByTasks } from "./judge-by-tasks.js";
import { toOutcome } from "./outcome.js";
import type { Progress } from "./progress.js";
import { runChecks } from "./run-checks.js";

/** Judges the message in the file that git gives to the commit-msg hook. */
export async function judgeMessage(
  session: WorkingSession,
  file: string,
  { skipVariable, progress }: { skipVariable?: string; progress?: Progress },
): Promise<Outcome> {
  const { repository, scratch } = session;
  const [tree, cleanup] = await Promise.all([readIndexTree(repository), cleanupOf(repository)]);
  const loaded = await loadPolicy(session, tree, { allowWorkingCopy: true });
  const chosen = choose(loaded.policy, { skipVariable }, "commit-msg");
  const { policy } = chosen;
  const parents = nextParents(repository);
  const message = {
    text: cleanMessage(decodeIn(cleanup.encoding, readFileSync(file)), cleanup),
    isMerge: parents.length > 1,
  };

  // Git refuses an empty message itself, and says so better.
  const planned = message.text.trim() === "" ? [] : planMessageTasks(policy, [message], scratch);
  const source = { tree, parents, treeId: () => writeTree(repository, scratch) };
  const tasks = await judgeByTasks(
    session,
    { findings: [], hasRefused: false },
    { planned, link: policy.link, source, progress },
  );
  const copy = planned[0]?.files[0];
  // A task may add to the message, as any commit-msg hook may. The check then judges the result.
  const edited = copy && !hasErrors(tasks.findings) ? readFileSync(copy, "utf8") : message.text;
  if (edited !== message.text && edited.trim() !== "") {
    writeFileSync(file, edited);
    message.text = cleanMessage(edited, cleanup);
  }
  const snapshot = await createSnapshot(session, {
    kind: "staged",
    tree,
    differences: [],
    messages: [message],
  });
  const checked = await runChecks({ snapshot, policy });

  // The pre-commit hook has given the notices about the policy and SKIP.
  const outcome = {
    ...toOutcome({ loaded, chosen, checked, tasks, files: 0 }),
    notices: tasks.notices,
    isMessage: true,
  };
  const remedies: Remedy[] = [
    { action: "reword", target: file.endsWith("MERGE_MSG") ? "MERGE_MSG" : "COMMIT_EDITMSG" },
  ];
  for (const finding of outcome.findings)
    if (finding.level === "error") finding.remedies = remedies;
  return outcome;
}
