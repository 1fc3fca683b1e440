// Plans the commit-msg tasks.
import type { GitView } from "../../checkout/request.js";
import type { Policy } from "../../policy/types.js";
import type { CommitMessage } from "../../snapshot/types.js";
import type { PlannedTask } from "../types.js";

/**
 * Plans each commit-msg task once per message. The message's file holds exactly what git stores.
 */
export function planMessageTasks(
  policy: Policy,
  messages: CommitMessage[],
  base: GitView,
  name = "COMMIT_EDITMSG",
): PlannedTask[] {
  const tasks = policy.tasks.filter(({ hook }) => hook === "commit-msg");
  return messages.flatMap(({ text, commit }) => {
    const view = { ...base, message: { name, text } };
    // The message of an existing commit cannot be fixed, so no task needs to wait for a fixer
    // there.
    return tasks.map((task) => ({
      task: { ...task, fix: task.fix && !commit },
      files: [],
      commit,
      view,
    }));
  });
}
