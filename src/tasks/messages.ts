import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Scratch } from "../git/scratch.js";
import type { Policy } from "../policy/types.js";
import type { Message } from "../snapshot/types.js";
import { encodeName } from "../text/names.js";
import type { PlannedTask } from "./types.js";

/** Each commit-msg task once for each message, in a file that holds just what git stores. */
export function planMessageTasks(
  policy: Policy,
  messages: Message[],
  scratch: Scratch,
): PlannedTask[] {
  const tasks = policy.tasks.filter(({ hook }) => hook === "commit-msg");
  if (tasks.length === 0) return [];
  return messages.flatMap(({ text, commit }) => {
    const file = join(scratch.newFolder(), "COMMIT_EDITMSG");
    writeFileSync(file, encodeName(text));
    // Stored messages cannot be mended, so nothing need wait for a fixer there.
    return tasks.map((task) => ({
      task: { ...task, fix: task.fix && !commit },
      files: [file],
      commit,
    }));
  });
}
