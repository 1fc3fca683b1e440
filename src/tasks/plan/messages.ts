import type { View } from "../../checkout/request.js";
import type { Policy } from "../../policy/types.js";
import type { Message } from "../../snapshot/types.js";
import type { PlannedTask } from "../types.js";

/** Each commit-msg task once for each message, in a file that holds just what git stores. */
export function planMessageTasks(
  policy: Policy,
  messages: Message[],
  base: View,
  name = "COMMIT_EDITMSG",
): PlannedTask[] {
  const tasks = policy.tasks.filter(({ hook }) => hook === "commit-msg");
  return messages.flatMap(({ text, commit }) => {
    const view = { ...base, message: { name, text } };
    // Stored messages cannot be mended, so nothing need wait for a fixer there.
    return tasks.map((task) => ({
      task: { ...task, fix: task.fix && !commit },
      files: [],
      commit,
      view,
    }));
  });
}
