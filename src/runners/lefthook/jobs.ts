import { compareText } from "../../text/names.js";
import { readList, readMapping, type KeyPath } from "../../text/values.js";
import type { Mapping } from "./merge.js";

/** A command, a script, a job or a group of jobs, and its place in the config. */
export interface Job {
  options: Mapping;
  at: KeyPath;
}

/** What a hook or a group holds, in the order in which lefthook runs it. */
export function jobsOf(holder: Mapping, at: KeyPath): Job[] {
  const listed = readList(holder.jobs ?? [], [...at, "jobs"], (value, place) => ({
    options: readMapping(value, place),
    at: place,
  }));
  const named = (key: string): Job[] =>
    Object.entries(readMapping(holder[key] ?? {}, [...at, key]))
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

/** The text of a key. lefthook takes a number for text, and empty text for none. */
export function textOf(value: unknown): string | undefined {
  const isScalar = ["string", "number", "boolean"].includes(typeof value);
  return (isScalar && String(value).trim()) || undefined;
}

export function textsOf(value: unknown): string[] {
  return [value].flat().flatMap((item) => textOf(item) ?? []);
}

function compareJobs({ options: left }: Job, { options: right }: Job): number {
  const priorityOf = ({ priority }: Mapping): number => Number(priority) || Infinity;
  const numberOf = ({ name }: Mapping): number =>
    Number(/^\d+/.exec(String(name))?.[0] ?? Infinity);
  return (
    priorityOf(left) - priorityOf(right) ||
    numberOf(left) - numberOf(right) ||
    compareText(String(left.name), String(right.name))
  );
}
