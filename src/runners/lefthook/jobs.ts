// Lists the jobs of a lefthook hook or group, and reads config values as lefthook does.
import { compareText } from "../../text/paths.js";
import { readList, readMapping, type KeyPath } from "../../text/config-values.js";
import type { Mapping } from "./merge.js";

/** A command, a script, a job or a group of jobs, and its place in the config. */
export interface Job {
  options: Mapping;
  at: KeyPath;
}

/** The jobs of a hook or a group, in the order in which lefthook runs them. */
export function listJobs(container: Mapping, at: KeyPath): Job[] {
  const listed = readList(container.jobs ?? [], [...at, "jobs"], (value, place) => ({
    options: readMapping(value, place),
    at: place,
  }));
  const named = (key: string): Job[] =>
    Object.entries(readMapping(container[key] ?? {}, [...at, key]))
      .map(([name, value]) => ({
        options: {
          ...readMapping(value ?? {}, [...at, key, name]),
          ...(key === "scripts" && { script: name }),
          name,
        },
        at: [...at, key, name],
      }))
      .sort(compareJobs);
  return [...listed, ...named("commands"), ...named("scripts")];
}

/** A config value as text. lefthook accepts a number as text, and treats empty text as unset. */
export function toText(value: unknown): string | undefined {
  const isScalar = ["string", "number", "boolean"].includes(typeof value);
  return (isScalar && String(value).trim()) || undefined;
}

/** A config value that is one text or a list of them, as a list. */
export function toTextList(value: unknown): string[] {
  return [value].flat().flatMap((item) => toText(item) ?? []);
}

function compareJobs({ options: left }: Job, { options: right }: Job): number {
  const priorityRank = ({ priority }: Mapping): number => Number(priority) || Infinity;
  const leadingNumber = ({ name }: Mapping): number =>
    Number(/^\d+/.exec(String(name))?.[0] ?? Infinity);
  return (
    priorityRank(left) - priorityRank(right) ||
    leadingNumber(left) - leadingNumber(right) ||
    compareText(String(left.name), String(right.name))
  );
}
