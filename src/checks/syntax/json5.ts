// The `syntax` check's parser for JSON5.
import {
  iterator,
  parse as parseJson5,
  type AnyNode,
  type DocumentNode,
} from "@humanwhocodes/momoa";
import { duplicateKey, type Parser, type ParseError } from "./parser.js";

export const parse: Parser = (text) => {
  let document: DocumentNode;
  try {
    // The parser rejects the valid number -.5, so it gets 0.5, which keeps every position the same.
    document = parseJson5(text.replace(/(?<![^\s:,[/])[+-]\.(?=\d)/g, "0."), { mode: "json5" });
  } catch (error) {
    const { offset, message } = error as { offset?: number; message: string };
    if (offset === undefined) throw error;
    return [{ index: offset, message: message.replace(/\.? \(\d+:\d+\)$/, "") }];
  }
  const problems: ParseError[] = [];
  for (const step of iterator(document)) {
    const node = step.node as AnyNode;
    if (step.phase !== "enter") continue;
    const { start, end } = node.loc;
    const message = describeForbidden(node.type, () => text.slice(start.offset, end.offset));
    if (message) problems.push({ index: start.offset, message, isRecoverable: true });
    const seen = new Set<string>();
    for (const { name } of node.type === "Object" ? node.members : []) {
      const key = name.type === "String" ? name.value : name.name;
      if (seen.has(key)) problems.push(duplicateKey(key, name.loc.start.offset));
      seen.add(key);
    }
  }
  return problems.sort((left, right) => left.index - right.index);
};

/** The message for a node that the parser accepts but JSON5 forbids. */
function describeForbidden(type: string, source: () => string): string | undefined {
  if (type === "Number" && /^[+-]?\.(?!\d)/.test(source())) return "a number without a digit";
  if (type === "String" && /[\r\n]/.test(source().replace(/\\(\r\n|[^])/g, "")))
    return "a line break in a string, without a backslash before it";
  return undefined;
}
