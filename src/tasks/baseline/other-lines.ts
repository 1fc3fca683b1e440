// Compares the lines of output that name no place in the project with those of the base. Any of them
// may be the cause of a failure, so a line is old only if the base printed it too.
import { groupBy } from "../../system/collections.js";
import { withoutPositions } from "./match.js";

// Durations, times of day, Node's process id, and how many files a tool has looked at.
const varying =
  /\b\d+(\.\d+)? ?([mµn]?s|sec(ond)?s?)\b|(\d{4}-\d\d-\d\d.)?\d\d[:_]\d\d[:_]\d\d([._]\d+)?|\(node:\d+\)|(?<=\b(checked|scanned|linted|analy[sz]ed|inspected) )\d+( \w+)? files?|\b\d+ files?(?= (checked|scanned|linted|analy[sz]ed|inspected))/gi;
const count = /(?<![\w.])\d+(?![\w%]|\.\d)/g;
const maxCandidates = 50;

/** The line without the parts that differ from run to run. */
export function normalizeLine(line: string): string {
  return withoutPositions(line.trim())
    .replace(varying, "…")
    .replace(/(?<=\b\d+ [a-z]+)s\b/g, "");
}

/**
 * The indexes of the `lines` that `earlier` lacks. With `hasFixedSome`, a count may have fallen. One
 * that has risen may stand for a problem that the tool did not list.
 */
export function findNewLines(lines: string[], earlier: string[], hasFixedSome: boolean): number[] {
  const left = groupBy(earlier.map(normalizeLine), (line) => line);
  const unmatched = lines
    .map((line, index) => ({ line: normalizeLine(line), index }))
    .filter(({ line }) => left.get(line)?.pop() === undefined);
  const shape = (line: string): string => line.replace(count, "#");
  const counts = (line: string): number[] => (line.match(count) ?? []).map(Number);
  const byShape = groupBy(hasFixedSome ? [...left.values()].flat() : [], shape);
  return unmatched
    .filter(({ line }) => {
      const candidates = byShape.get(shape(line)) ?? [];
      const at = candidates.slice(0, maxCandidates).findIndex((candidate) => {
        const before = counts(candidate);
        return counts(line).every((value, index) => value <= (before[index] ?? 0));
      });
      return at < 0 || candidates.splice(at, 1).length === 0;
    })
    .map(({ index }) => index);
}
