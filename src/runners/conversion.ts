// The common result of converting another runner's config into stagegate's checks and tasks, and
// the helpers that all converters use to build it.
import { groupBy, unique } from "../system/collections.js";
import type { Pattern } from "../text/path-patterns.js";

/** The stages of a pre-commit config that stagegate supports. Each is a git hook. */
export type Stage = "pre-commit" | "commit-msg" | "pre-push";

/** A check's or a task's options, as a policy file spells them. */
export type Settings = Record<string, unknown>;

/** Another tool's config in stagegate's terms. It can be run as a policy or written out as one. */
export interface Conversion {
  exclude: Pattern[];
  checks: { check: string; settings: Settings }[];
  tasks: ConvertedTask[];
  /** What could not be converted, each as a sentence. */
  omitted: string[];
  /** Like `omitted`, but for commands that the other tool runs only on request. */
  manual: string[];
  /** Notes for the user about differences that lose nothing. */
  notes: string[];
  /** The git hooks at which the other tool still has commands of its own to run. */
  stagesLeft: string[];
  /** A task still starts lint-staged or nano-staged, so the package and its config must stay. */
  needsLintStaged?: boolean;
}

export interface ConvertedTask {
  name: string;
  settings: Settings;
  /** Set if pre-commit or prek has to run the task. It gives the reason. */
  delegated?: string;
}

/** Thrown for something that stagegate has no equivalent of. The message follows "NAME: ". */
export class Unsupported extends Error {}

export function emptyConversion(): Conversion {
  return { exclude: [], checks: [], tasks: [], omitted: [], manual: [], notes: [], stagesLeft: [] };
}

/** Adds a task under the wanted name, or a numbered one if that is taken, and returns the name. */
export function addTask(
  { tasks }: Conversion,
  wanted: string,
  task: Omit<ConvertedTask, "name">,
): string {
  const stem = wanted
    .trim()
    .replace(/[\s,]+/g, "-")
    .replace(/^(\d*|__proto__)$/, "task$&");
  let name = stem;
  for (let number = 2; tasks.some((other) => other.name === name); number++)
    name = `${stem}-${number}`;
  tasks.push({ ...task, name, settings: withoutUndefined(task.settings) });
  return name;
}

/** The settings without the keys whose value is undefined. */
export function withoutUndefined(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** The conversion as the data of a policy file. */
export function toPolicyData({ exclude, checks, tasks }: Conversion): Settings {
  const byCheck = groupBy(checks, ({ check }) => check);
  const unlessEmpty = (value: object): object | undefined =>
    Object.keys(value).length > 0 ? value : undefined;
  return withoutUndefined({
    exclude: unlessEmpty(exclude),
    checks: unlessEmpty(
      Object.fromEntries(
        Array.from(byCheck, ([check, list]) => [
          check,
          list.length === 1 ? list[0]?.settings : list.map(({ settings }) => settings),
        ]),
      ),
    ),
    tasks: unlessEmpty(Object.fromEntries(tasks.map(({ name, settings }) => [name, settings]))),
  });
}

/** A name for a command: its program, or what `npx` or a package manager is told to run. */
export function taskNameForCommand(line: string): string {
  const words = line.split(/\s+/).filter((word) => /^[\w./@][\w./@:-]*$/.test(word));
  const name = words.find(
    (word) =>
      !/^(npx|npm|pnpm|yarn|bunx?|uvx?|run|exec|bundle|poetry|node|make|(ba)?sh)$/.test(word),
  );
  return name?.split("/").at(-1) || "task";
}

/** The task names in an `after` or `follows` setting, which may be one name or a list. */
export function toTaskNames(setting: unknown): string[] {
  return [setting ?? []].flat().map(String);
}

/**
 * Replaces a task with the tasks that `addOthers` adds, at the same position. A task that waited
 * for the old task waits for all the new ones. If there are none, it waits for whatever the old
 * task waited for.
 */
export function replaceTask(
  conversion: Conversion,
  task: ConvertedTask,
  addOthers: () => void = () => {},
): void {
  const position = conversion.tasks.indexOf(task);
  conversion.tasks.splice(position, 1);
  const kept = [...conversion.tasks];
  addOthers();
  const added = conversion.tasks.splice(kept.length);
  conversion.tasks.splice(position, 0, ...added);
  for (const { settings } of kept) {
    for (const key of ["after", "follows"]) {
      if (!toTaskNames(settings[key]).includes(task.name)) continue;
      const others =
        added.length > 0 ? added.map(({ name }) => name) : toTaskNames(task.settings[key]);
      const names = toTaskNames(settings[key]).flatMap((name) =>
        name === task.name ? others : name,
      );
      if (names.length > 0) settings[key] = unique(names);
      else delete settings[key];
    }
  }
}

/** A glob that matches this text literally. */
export function escapeGlob(text: string): string {
  return text.replace(/[\\*?[\]{}()!]/g, "\\$&");
}
