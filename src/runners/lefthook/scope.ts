// The context of a lefthook job: its hook and the groups around it, from which it inherits options.
import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import type { Settings } from "../conversion.js";
import { toText, toTextList } from "./jobs.js";
import type { Mapping } from "./merge.js";

/** A job's place in a lefthook config. */
export interface JobScope {
  project: Project;
  config: Mapping;
  /** The git hook at which the job runs. */
  hook: string;
  /** The top-level key that the job is under. It differs from `hook` behind `lefthook run`. */
  section: string;
  /** The section's own options, then those of each group around the job, then the job's. */
  levels: Mapping[];
  /** The job that runs this section through `lefthook run`, and the files that trigger that job. */
  caller?: { scope: JobScope; selection: Settings; isForAllFiles: boolean };
  /** Adds a note for the user to the conversion. */
  note(sentence: string): void;
}

/** The value of a key at the innermost level that sets it. */
export function innermostValue({ levels }: JobScope, key: string): string | undefined {
  return levels.map((level) => toText(level[key])).findLast(Boolean);
}

/** The values of a list key, from the job and all its groups. A hook has no such key of its own. */
export function inheritedList({ levels }: JobScope, key: string): string[] {
  return levels.slice(1).flatMap((level) => toTextList(level[key]));
}

/** The levels of the jobs that call this job, followed by its own. */
export function allLevels({ levels, caller }: JobScope): Mapping[] {
  return [...(caller ? allLevels(caller.scope) : []), ...levels];
}

/** The folder that the job runs in, without a trailing slash. Undefined for the repository root. */
export function jobFolder(scope: JobScope): string | undefined {
  const written = innermostValue({ ...scope, levels: scope.levels.slice(1) }, "root");
  return posix.join(".", written ?? "", ".").replace(/^\.$|\/$/, "") || undefined;
}
