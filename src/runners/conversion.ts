import { groupBy, unique } from "../system/collections.js";
import type { Pattern } from "../text/patterns.js";

/** The git hooks that a pre-commit config's hooks can be placed at. */
export type Stage = "pre-commit" | "commit-msg" | "pre-push";

/** A check's or a task's options, as a policy file spells them. */
export type Settings = Record<string, unknown>;

/** Another tool's config in this one's terms. A policy is both run and written from this. */
export interface Conversion {
  exclude: Pattern[];
  checks: { check: string; settings: Settings }[];
  tasks: ConvertedTask[];
  /** What could not be carried, each as a sentence. */
  omitted: string[];
  /** The same for what the other tool, too, runs only when asked. */
  manual: string[];
  /** What a reader should know, though nothing is lost by it. */
  notes: string[];
  /** The git hooks at which the other tool still has commands of its own to run. */
  stagesLeft: string[];
  /** A task still starts lint-staged or nano-staged, so the package and its config must stay. */
  needsLintStaged?: boolean;
}

export interface ConvertedTask {
  name: string;
  settings: Settings;
  /** Why pre-commit or prek has to run it. */
  delegated?: string;
}

/** Something that has no equivalent here. The message completes "X: …". */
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
  tasks.push({ ...task, name, settings: compact(task.settings) });
  return name;
}

export function compact(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** The data of the policy file that says the same. */
export function toPolicyData({ exclude, checks, tasks }: Conversion): Settings {
  const byCheck = groupBy(checks, ({ check }) => check);
  const unlessEmpty = (value: object): object | undefined =>
    Object.keys(value).length > 0 ? value : undefined;
  return compact({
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
export function nameOfCommand(line: string): string {
  const words = line.split(/\s+/).filter((word) => /^[\w./@][\w./@:-]*$/.test(word));
  const name = words.find(
    (word) =>
      !/^(npx|npm|pnpm|yarn|bunx?|uvx?|run|exec|bundle|poetry|node|make|(ba)?sh)$/.test(word),
  );
  return name?.split("/").at(-1) || "task";
}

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
