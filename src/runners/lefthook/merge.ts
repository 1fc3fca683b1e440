// Merges two lefthook configs by lefthook's rules.
import { isRecord } from "../../system/collections.js";

export type Mapping = Record<string, unknown>;

/** Merges `over` into `base`, as lefthook does for `extends` and `lefthook-local.yml`. */
export function mergeConfigs(base: Mapping, over: Mapping): Mapping {
  const changed = Object.entries(over).map(([key, value]): [string, unknown] => [
    key,
    mergeValues(key, Object.hasOwn(base, key) ? base[key] : undefined, value),
  ]);
  return { ...base, ...Object.fromEntries(changed) };
}

function mergeValues(key: string, base: unknown, over: unknown): unknown {
  if (isRecord(base) && isRecord(over)) return mergeConfigs(base, over);
  if (key === "run" && typeof base === "string" && typeof over === "string")
    return over.replaceAll("{cmd}", () => base);
  if (!Array.isArray(base) || !Array.isArray(over)) return over;
  if (key === "setup") return [over, base].flat() as unknown[];
  return key === "jobs" ? mergeJobs(base, over) : over;
}

/** A job is merged into the base job of the same name, in its place. Other jobs go to the end. */
function mergeJobs(base: unknown[], over: unknown[]): unknown[] {
  const merged = [...base];
  for (const job of over) {
    const position = base.findLastIndex(
      (other) =>
        isRecord(job) && isRecord(other) && job.name !== undefined && other.name === job.name,
    );
    if (position < 0) merged.push(job);
    else merged[position] = mergeValues("", merged[position], job);
  }
  return merged;
}
