import { unique } from "../system/collections.js";
import type { Conversion, ConvertedTask } from "./conversion.js";

/** The names in an `after` or `follows` setting. */
export function namesIn(setting: unknown): string[] {
  return [setting ?? []].flat().map(String);
}

/** Gives a task's place to those that `addOthers` adds. What waited for it waits for them all. */
export function replaceTask(
  conversion: Conversion,
  task: ConvertedTask,
  addOthers: () => void = () => {},
): void {
  const place = conversion.tasks.indexOf(task);
  conversion.tasks.splice(place, 1);
  const kept = [...conversion.tasks];
  addOthers();
  const added = conversion.tasks.splice(kept.length);
  conversion.tasks.splice(place, 0, ...added);
  for (const { settings } of kept) {
    for (const key of ["after", "follows"]) {
      if (!namesIn(settings[key]).includes(task.name)) continue;
      const others = added.length > 0 ? added.map(({ name }) => name) : namesIn(task.settings[key]);
      const names = namesIn(settings[key]).flatMap((name) => (name === task.name ? others : name));
      if (names.length > 0) settings[key] = unique(names);
      else delete settings[key];
    }
  }
}
