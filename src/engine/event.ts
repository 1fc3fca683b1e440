// Runs the tasks of a git hook that checks nothing, such as post-checkout or post-merge. These
// tasks run in the working tree, attached to the terminal.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { findDependencies } from "../checkout/dependencies/find.js";
import type { CommandLocation } from "../checkout/environment.js";
import type { EventHook } from "../git/hooks.js";
import { readIndexTree } from "../git/index-read.js";
import { locationVariables, type WorkingRepository } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import { loadPolicy } from "../policy/load.js";
import type { Policy, Task } from "../policy/types.js";
import { readEventChanges, type GitEvent } from "../snapshot/event.js";
import type { Tree } from "../snapshot/types.js";
import { filterByConditions } from "../tasks/plan/conditions.js";
import { planTasks } from "../tasks/plan/plan.js";
import { sortByPrerequisites } from "../tasks/plan/waves.js";
import { runAttached } from "../tasks/run/attached.js";
import { taskLabel, takesFiles, type PlannedTask } from "../tasks/types.js";
import { formatDuration } from "../text/units.js";
import { filterPolicy } from "./filter-policy.js";

/** Runs the hook's tasks in order. Returns false if a task with the level `error` failed. */
export async function runEvent(
  session: WorkingSession,
  event: GitEvent,
  { skipVariable, say }: { skipVariable?: string; say: (line: string) => void },
): Promise<boolean> {
  const { repository } = session;
  const { hook, args, input } = event;
  const tree = await readIndexTree(repository);
  const loaded = await loadPolicy(session, tree, { allowWorkingCopy: true });
  const { policy } = filterPolicy(loaded.policy, { skipVariable }, hook);
  const plannedTasks =
    policy.tasks.length > 0 ? await planEventTasks(session, event, policy, tree, say) : [];
  if (plannedTasks.length === 0) return true;

  const location: CommandLocation = {
    root: repository.root,
    folder: repository.root,
    dependencies: await findDependencies(repository, tree, policy),
    variables: variablesFor(repository, hook),
  };
  // Git gives the message file's path relative to the root, but a task may run in another folder.
  const taskArgs = hook === "prepare-commit-msg" ? args.with(0, resolve(args[0] ?? "")) : args;
  const failed: string[] = [];
  for (const planned of sortByPrerequisites(plannedTasks)) {
    const { name, after, level, message } = planned.task;
    const failedDependency = after.find((earlier) => failed.includes(earlier));
    if (failedDependency) {
      say(`${name} was not run, because ${failedDependency} failed`);
      continue;
    }
    say(`running ${taskLabel(planned.task)} (${hook})`);
    const failure = await runEventTask({ ...planned, args: taskArgs, input }, location);
    if (!failure) continue;
    say(`${level === "warn" ? "warning: " : ""}${name} ${failure}${message ? `. ${message}` : ""}`);
    if (level === "error") failed.push(name);
  }
  return failed.length === 0;
}

async function planEventTasks(
  { repository, objects }: WorkingSession,
  event: GitEvent,
  policy: Policy,
  tree: Tree,
  say: (line: string) => void,
): Promise<PlannedTask[]> {
  const differences = policy.tasks.some(selectsFiles)
    ? await readEventChanges(repository, event)
    : [];
  const changes = differences.filter(({ isDeleted }) => !isDeleted);
  const removed = differences.flatMap(({ path, isDeleted, bases }) =>
    bases.filter((base) => isDeleted || base.path !== path),
  );
  const tasks = policy.tasks.map((task) => (selectsFiles(task) ? task : { ...task, always: true }));
  const source = { changes, removed, tree, blobs: objects };
  const { plannedTasks, notices } = await planTasks(
    { ...policy, tasks },
    [event.hook],
    source,
    repository,
  );
  notices.forEach(say);
  return filterByConditions(repository, plannedTasks);
}

/**
 * Whether the task uses or filters files. Any other task runs at every event, like a hook script.
 */
function selectsFiles(task: Task): boolean {
  const keys = ["files", "exclude", "types", "types-or", "exclude-types", "files-from"] as const;
  return (
    takesFiles(task) ||
    (task.each !== undefined && !task.always) ||
    keys.some((key) => task[key] !== undefined)
  );
}

function variablesFor(repository: WorkingRepository, hook: EventHook): Record<string, string> {
  const action = process.env.GIT_REFLOG_ACTION;
  return {
    ...(action && { GIT_REFLOG_ACTION: action }),
    // Under `commit -a` the index is a temporary file, which the task must be told about. In other
    // hooks, the variable would mislead a git process that npm starts.
    ...(hook === "prepare-commit-msg" && { GIT_INDEX_FILE: repository.indexFile }),
    ...locationVariables(repository),
  };
}

/** Runs the task. Returns how it failed, or undefined if it passed. */
async function runEventTask(
  planned: PlannedTask,
  location: CommandLocation,
): Promise<string | undefined> {
  const { cwd, timeout } = planned.task;
  if (!existsSync(join(location.folder, cwd))) return `did not start: there is no folder ${cwd}`;
  const started = Date.now();
  const code = await runAttached(planned, location);
  if (code === 0) return undefined;
  return timeout !== undefined && Date.now() - started >= timeout
    ? `was ended after ${formatDuration(timeout)}`
    : `failed with exit code ${code}`;
}
