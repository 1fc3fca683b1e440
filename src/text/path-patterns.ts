// Matches paths against the globs and regular expressions of a policy's `files` and `exclude`.
import { Minimatch } from "minimatch";
import { once } from "../system/collections.js";
import { compileExpression, withinTimeLimit } from "./regex.js";

/** A glob, or a regular expression that is searched for in the path. */
export type Pattern = string | { regex: string };
export type PathTest = (path: string) => boolean;

/**
 * Builds a test for a list of patterns. The last pattern that matches decides, so `!glob` excludes
 * paths again. If the list starts with a `!glob`, a path that matches nothing is included.
 */
export function matchAny(patterns: Pattern[]): PathTest {
  const tests = patterns.map((pattern) => {
    if (typeof pattern !== "string")
      return { test: matchExpression(pattern.regex), isIncluded: true };
    const negated = /^!(?!\()/.test(pattern);
    return { test: matchGlob(negated ? pattern.slice(1) : pattern), isIncluded: !negated };
  });
  const otherwise = tests[0]?.isIncluded === false;
  return (path) => tests.findLast(({ test }) => test(path))?.isIncluded ?? otherwise;
}

/** Keeps the items whose path matches `files`, if given, and does not match `exclude`. */
export function selectPaths<Item extends { path: string }>(
  items: Item[],
  { files, exclude = [] }: { files?: Pattern[]; exclude?: Pattern[] },
): Item[] {
  if (!files && exclude.length === 0) return items;
  const included = files ? matchAny(files) : () => true;
  const excluded = matchAny(exclude);
  const select = (): Item[] => items.filter(({ path }) => included(path) && !excluded(path));
  const expressions = [...(files ?? []), ...exclude].flatMap((pattern) =>
    typeof pattern === "string" ? [] : [pattern.regex],
  );
  return expressions.length > 0 ? withinTimeLimit(expressions, "file names", select) : select();
}

/** Builds a test for a glob exactly as minimatch reads it, the same on every platform. */
export function matchPlainGlob(glob: string): PathTest {
  const matcher = once(
    () => new Minimatch(glob, { dot: true, nocomment: true, nonegate: true, platform: "linux" }),
  );
  return (path) => matcher().match(path);
}

/**
 * Builds a test for a policy's glob. As in `.gitignore`, a glob without a slash matches at any
 * depth.
 */
function matchGlob(glob: string): PathTest {
  const body = glob.replace(/^\.?\//, "").replace(/\/$/, "");
  if (body === "" || body === ".") return () => true;
  const isAnchored = /^\.?\//.test(glob) || body.includes("/");
  const full = isAnchored ? body : `**/${body}`;
  const itself = matchPlainGlob(full);
  const below = matchPlainGlob(`${full}/**`);
  if (glob.endsWith("/")) return below;
  // `vendor` may well mean a folder; `*.js` does not mean everything in `chart.js/`.
  return /[*?[][^/]*$/.test(body) ? itself : (path) => itself(path) || below(path);
}

function matchExpression(source: string): PathTest {
  const expression = compileExpression(source);
  return (path) => expression.test(path);
}
