// Parses YAML as leniently as PyYAML does. pre-commit reads its config with PyYAML, which accepts
// more than the specification allows.
import { FAILSAFE_SCHEMA, load, Type, types } from "js-yaml";

declare module "js-yaml" {
  export const types: Record<"null" | "merge" | "bool", Type>;
}

// Numbers stay as they are spelled: to PyYAML an argument such as 1e3 or 08 is text.
const schema = FAILSAFE_SCHEMA.extend({
  implicit: [types.null, types.bool, types.merge],
  explicit: (["scalar", "sequence", "mapping"] as const).map(
    (kind) => new Type("tag:yaml.org,2002:", { kind, multi: true }),
  ),
});

// A private-use character. It turns a lone dash into a word for the parser, and is removed
// afterwards.
const wordMark = "\ue000";
const flowList = /(?<=[:-]\s{1,200})\[(?:"[^"]*"|'[^']*'|[^[\]"'])*\]/g;

/**
 * Rewrites of what PyYAML accepts and js-yaml does not. Each applies only if parsing still fails.
 */
const repairs: ((text: string) => string)[] = [
  (text) => text.replace(/(?<=[[,]\s{0,200})-(?=[,\]}])/g, `${wordMark}-`),
  // The | or > of a block on a line of its own.
  (text) => text.replace(/: *\n *([|>][-+\d]{0,2}) *$/gm, ": $1"),
  // A value in brackets that continues on a line with too little indentation.
  (text) => text.replace(flowList, (list) => list.replaceAll("\n", `\n${" ".repeat(40)}`)),
];

/** Of a repeated key, the last value wins. Undefined if even lenient parsing fails. */
export function readLikePython(text: string): { data: unknown } | undefined {
  let source = text;
  for (const repair of [String, ...repairs]) {
    source = repair(source);
    try {
      const data = load(source, { schema, json: true });
      if (source !== text) unmark(data, new Set());
      return { data };
    } catch {
      // If no repair helps, the strict parser reports the error, with its position.
    }
  }
  return undefined;
}

function unmark(data: unknown, seen: Set<unknown>): void {
  if (typeof data !== "object" || data === null || seen.has(data)) return;
  seen.add(data);
  for (const [key, value] of Object.entries(data))
    if (typeof value === "string") Object.assign(data, { [key]: value.replaceAll(wordMark, "") });
    else unmark(value, seen);
}
