// Orders planned tasks into waves. A wave is a group of tasks that run together, after which the
// checkout is inspected for changes.
import { isInWorktree, takesFiles, usesBaseline, type PlannedTask } from "../types.js";

/**
 * Fixers come first, and share a wave only when they share no file. Read-only tasks share a wave,
 * and wait for each other inside it.
 */
export function splitIntoWaves(plannedTasks: PlannedTask[]): PlannedTask[][] {
  const waves: PlannedTask[][] = [];
  for (let pending = plannedTasks; pending.length > 0;) {
    const wave = nextWave(pending);
    waves.push(wave);
    pending = pending.filter((planned) => !wave.includes(planned));
  }
  return waves;
}

function nextWave(pending: PlannedTask[]): PlannedTask[] {
  const fixers = pending.filter(({ task }) => task.fix);
  if (fixers.length === 0) return takeSameLocation(sortByPrerequisites(pending));
  const ready = pending.filter((planned) => prerequisites(planned, pending).length === 0);
  const readyFixers = ready.filter(({ task }) => task.fix);
  if (readyFixers.length > 0) {
    return readyFixers.filter(
      (fixer, index) => !readyFixers.slice(0, index).some((earlier) => mayCollide(earlier, fixer)),
    );
  }
  // Every fixer is `after` a read-only task, so just those read-only tasks go first.
  const needed = withPrerequisites(fixers, pending);
  return takeSameLocation(ready.filter((planned) => needed.has(planned)));
}

/** The tasks in `among` that have to end before this one starts. */
export function prerequisites({ task, commit }: PlannedTask, among: PlannedTask[]): PlannedTask[] {
  const names = [...task.after, ...(task.follows ?? [])];
  if (names.length === 0) return [];
  return among.filter((other) => names.includes(other.task.name) && other.commit === commit);
}

/** These tasks, and all in `among` that they wait for, directly or not. */
export function withPrerequisites(tasks: PlannedTask[], among: PlannedTask[]): Set<PlannedTask> {
  const needed = new Set(tasks);
  for (const planned of needed)
    for (const earlier of prerequisites(planned, among)) needed.add(earlier);
  return needed;
}

/** The tasks in their listed order, except that each comes after those that it waits for. */
export function sortByPrerequisites(tasks: PlannedTask[]): PlannedTask[] {
  const ordered = new Set<PlannedTask>();
  function add(planned: PlannedTask): void {
    if (ordered.has(planned)) return;
    prerequisites(planned, tasks).forEach(add);
    ordered.add(planned);
  }
  tasks.forEach(add);
  return [...ordered];
}

/**
 * The tasks that run in the same place as the first (checkout or working tree), and wait for none
 * that runs elsewhere. A task that waits for one with `existing` is left out too, because whether
 * that one has passed is known only after its wave.
 */
function takeSameLocation(ordered: PlannedTask[]): PlannedTask[] {
  const wave = new Set<PlannedTask>();
  for (const planned of ordered)
    if (
      planned.task.in === ordered[0]?.task.in &&
      prerequisites(planned, ordered).every(
        (earlier) => wave.has(earlier) && !usesBaseline(earlier.task),
      )
    )
      wave.add(planned);
  return [...wave];
}

/**
 * Whether two fixers may write to the same file. One without `{files}`, with `outputs` or in the
 * working tree may write to any.
 */
function mayCollide(left: PlannedTask, right: PlannedTask): boolean {
  const files = new Set(left.files);
  const mayWriteAnywhere = (planned: PlannedTask): boolean =>
    !takesFiles(planned.task) || planned.task.outputs !== undefined || isInWorktree(planned);
  return (
    mayWriteAnywhere(left) || mayWriteAnywhere(right) || right.files.some((file) => files.has(file))
  );
}
