import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import type { Settings } from "../conversion.js";
import { textOf, textsOf } from "./jobs.js";
import type { Mapping } from "./merge.js";

/** Where a job stands. */
export interface Scope {
  project: Project;
  config: Mapping;
  /** The git hook at which it runs. */
  hook: string;
  /** The key of the config that it is under. It differs from `hook` behind `lefthook run`. */
  section: string;
  /** That key's own options, then those of each group around the job, then the job's. */
  levels: Mapping[];
  /** The job that calls `lefthook run`, and which files make that one run. */
  caller?: { scope: Scope; selection: Settings; isForAllFiles: boolean };
  note(sentence: string): void;
}

export function innermost({ levels }: Scope, key: string): string | undefined {
  return levels.map((level) => textOf(level[key])).findLast(Boolean);
}

/** A list that each group adds to. A hook has no such key of its own. */
export function gathered({ levels }: Scope, key: string): string[] {
  return levels.slice(1).flatMap((level) => textsOf(level[key]));
}

/** The job's levels, behind those of the jobs that call it. */
export function allLevels({ levels, caller }: Scope): Mapping[] {
  return [...(caller ? allLevels(caller.scope) : []), ...levels];
}

/** The folder that it runs in, without a closing slash. */
export function rootOf(scope: Scope): string | undefined {
  const written = innermost({ ...scope, levels: scope.levels.slice(1) }, "root");
  return posix.join(".", written ?? "", ".").replace(/^\.$|\/$/, "") || undefined;
}
