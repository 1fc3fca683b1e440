// Writes the "Did you mean …?" hint for a misspelt name.
import { distance } from "fastest-levenshtein";

/** A sentence that offers the nearest valid name, or lists all of them if none is near. */
export function suggestName(name: string, valid: string[]): string {
  const typed = name.slice(0, 100).toLowerCase();
  const [nearest] = valid
    .map((candidate) => {
      const isPart = typed.length > 2 && (candidate.includes(typed) || typed.includes(candidate));
      return { candidate, steps: Math.min(distance(typed, candidate), isPart ? 2 : Infinity) };
    })
    .sort((left, right) => left.steps - right.steps);
  return nearest && nearest.steps <= Math.max(2, typed.length / 3)
    ? `Did you mean "${nearest.candidate}"?`
    : `Expected one of: ${valid.join(", ")}.`;
}
