/**
 * Which fixes a run makes. Without one of these, nothing is changed.
 * - `policy`: apply the fixes that have `fix: true`, for a commit that is waiting
 * - `merging`: apply none, and say why: git has settled a clean merge's tree before its hook
 * - `all`: apply every fix
 * - `preview`: work out every fix, and apply none
 * - `rehearsal`: work out the fixes that the commit will make, and apply none
 */
export type Fixing = "policy" | "merging" | "all" | "preview" | "rehearsal";

export function isWanted(fixing: Fixing | undefined, { fix }: { fix?: boolean }): boolean {
  return fixing === "all" || fixing === "preview" || (isAsCommit(fixing) && fix === true);
}

export function isAsCommit(fixing: Fixing | undefined): boolean {
  return fixing === "policy" || fixing === "rehearsal";
}

export function changesNothing(fixing: Fixing | undefined): boolean {
  return fixing === "preview" || fixing === "rehearsal";
}
