// Runs the commit-msg hook: first the tasks, which may edit the message, and then the checks.
import { readFileSync, writeFileSync } from "node:fs";
import { hasErrors } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import { decodeMessage, parseCommitMessage } from "../git/history.js";
import { readIndexTree } from "../git/index-read.js";
import { writeTree } from "../git/index-update.js";
import { cleanMessage, readMessageCleanup } from "../git/message-cleanup.js";
import { readNextParents } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import { loadPolicy } from "../policy/load.js";
import { createSnapshot } from "../snapshot/create.js";
import { once } from "../system/collections.js";
import { present } from "../system/errors.js";
import { taskFinding } from "../tasks/findings.js";
import { planMessageTasks } from "../tasks/plan/commit-msg.js";
import { decodeName, encodeName } from "../text/paths.js";
import { runChecks } from "./checks/run-checks.js";
import { toOutcome } from "./outcome.js";
import { filterPolicy } from "./filter-policy.js";
import { runTasksAfterChecks } from "./tasks-after-checks.js";

/** Checks the message in the file that git gives to the commit-msg hook. */
export async function checkMessage(
  session: WorkingSession,
  file: string,
  { skipVariable, progress }: { skipVariable?: string; progress?: Progress },
): Promise<Outcome> {
  const { repository, scratch } = session;
  const [tree, cleanup] = await Promise.all([
    readIndexTree(repository),
    readMessageCleanup(repository),
  ]);
  const loaded = await loadPolicy(session, tree, { allowWorkingCopy: true });
  const chosen = filterPolicy(loaded.policy, { skipVariable }, "commit-msg");
  const { policy } = chosen;
  const parents = readNextParents(repository);
  const raw = decodeName(readFileSync(file));
  // The text stays in the commit's own encoding, byte for byte, because tasks expect it that way.
  const message = { text: cleanMessage(raw, cleanup), isMerge: parents.length > 1 };

  const view = { parents, isNextCommit: true };
  const name = file.endsWith("MERGE_MSG") ? "MERGE_MSG" : "COMMIT_EDITMSG";
  // No task runs on an empty message: git rejects it itself, with a clearer error.
  const plannedTasks =
    message.text.trim() === "" ? [] : planMessageTasks(policy, [message], view, name);
  const source = { tree, view, treeId: once(() => writeTree(repository, scratch)) };
  const tasks = await runTasksAfterChecks(session, () => ({ findings: [], oversized: [] }), {
    plannedTasks,
    policy,
    source,
    progress,
  });

  // A task may edit the message, as any commit-msg hook may, and the checks then see the edited
  // text. A task that runs in the working tree edits the real file, so the file is read again.
  const inPlace = plannedTasks.length > 0 ? decodeName(readFileSync(file)) : raw;
  if (inPlace !== raw) message.text = cleanMessage(inPlace, cleanup);
  const isEdited =
    tasks.message !== undefined && tasks.message !== plannedTasks[0]?.view?.message?.text;
  const edited = isEdited && !hasErrors(tasks.findings) ? present(tasks.message) : message.text;
  if (edited.trim() === "" && plannedTasks.length > 0) {
    // Emptying the message is either a hook's way to abort the commit or an accident. In both
    // cases, the empty text is not written back.
    const details = {
      message: "a task emptied the message",
      hint: "A command such as tool file > file empties the file before reading it.",
    };
    tasks.findings.push({
      ...taskFinding(present(plannedTasks[0]), details),
      check: tasks.ran.join(" or "),
      level: "error",
    });
  } else if (edited !== message.text) {
    writeFileSync(file, encodeName(edited));
    message.text = cleanMessage(edited, cleanup);
  }
  const text = decodeMessage(cleanup.encoding, encodeName(message.text));
  const snapshot = await createSnapshot(session, {
    kind: "staged",
    tree,
    differences: [],
    messages: [{ ...message, text }],
  });
  const checked = await runChecks({ snapshot, policy });
  if (checked.findings.length > 0 && (await amendsMerge(session, text))) checked.findings = [];

  // The pre-commit hook has already printed the notices about the policy and SKIP.
  const outcome = {
    ...toOutcome({ loaded, chosen, checked, tasks, files: 0 }),
    notices: tasks.notices,
    isMessage: true,
  };
  // If the file holds a diff, git needs -v again, or it would keep the diff in the message.
  const messageFile = `"$(git rev-parse --git-path ${name})"`;
  const target = `git commit ${raw.includes("-- >8 --") ? "-v " : ""}-e -F ${messageFile}`;
  const errors = outcome.findings.filter(({ level }) => level === "error");
  const action = errors.every(({ isCrash }) => isCrash) ? "retry" : "reword";
  for (const finding of errors) finding.suggestions = [{ action, target }];
  return outcome;
}

/**
 * Guesses whether a merge commit is being amended. Git does not tell a hook about --amend, so the
 * test is that HEAD is a merge and has this same message.
 */
async function amendsMerge(
  { repository: { head }, objects }: WorkingSession,
  text: string,
): Promise<boolean> {
  const [commit] = head ? await objects.read([{ oid: head, path: "HEAD" }]) : [];
  return (
    commit !== undefined &&
    /^tree .*\nparent .*\nparent /.test(commit.toString()) &&
    parseCommitMessage(commit) === text
  );
}
