import { isInWorktree, takesFiles, usesBaseline, type PlannedTask } from "../types.js";

/**
 * Groups tasks into waves, after each of which the checkout is looked at. Fixers come first, and
 * share a wave only when they share no file. Readers share one, and wait for each other inside it.
 */
export function intoWaves(plannedTasks: PlannedTask[]): PlannedTask[][] {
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
  if (fixers.length === 0) return inOnePlace(inOrder(pending));
  const ready = pending.filter((planned) => earlierOnes(planned, pending).length === 0);
  const readyFixers = ready.filter(({ task }) => task.fix);
  if (readyFixers.length > 0) {
    return readyFixers.filter(
      (fixer, index) => !readyFixers.slice(0, index).some((earlier) => mayCollide(earlier, fixer)),
    );
  }
  // Every fixer is `after` a reader, so just those readers go first.
  const needed = new Set(fixers);
  for (const planned of needed)
    for (const earlier of earlierOnes(planned, pending)) needed.add(earlier);
  return inOnePlace(ready.filter((planned) => needed.has(planned)));
}

export function earlierOnes({ task, commit }: PlannedTask, among: PlannedTask[]): PlannedTask[] {
  const names = [...task.after, ...(task.follows ?? [])];
  if (names.length === 0) return [];
  return among.filter((other) => names.includes(other.task.name) && other.commit === commit);
}

/** As listed, but each behind those that it waits for. */
export function inOrder(tasks: PlannedTask[]): PlannedTask[] {
  const ordered = new Set<PlannedTask>();
  function add(planned: PlannedTask): void {
    if (ordered.has(planned)) return;
    earlierOnes(planned, tasks).forEach(add);
    ordered.add(planned);
  }
  tasks.forEach(add);
  return [...ordered];
}

/**
 * Those that run where the first does, and wait for none that runs elsewhere. Nor for one with
 * `existing`: whether that has passed is known only after its wave.
 */
function inOnePlace(ordered: PlannedTask[]): PlannedTask[] {
  const wave = new Set<PlannedTask>();
  for (const planned of ordered)
    if (
      planned.task.in === ordered[0]?.task.in &&
      earlierOnes(planned, ordered).every(
        (earlier) => wave.has(earlier) && !usesBaseline(earlier.task),
      )
    )
      wave.add(planned);
  return [...wave];
}

/** A fixer that is not told its files, or has outputs, may write to any. */
function mayCollide(left: PlannedTask, right: PlannedTask): boolean {
  const files = new Set(left.files);
  const isOpen = (planned: PlannedTask): boolean =>
    !takesFiles(planned.task) || planned.task.outputs !== undefined || isInWorktree(planned);
  return isOpen(left) || isOpen(right) || right.files.some((file) => files.has(file));
}
