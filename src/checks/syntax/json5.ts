import {
  iterator,
  parse as parseJson5,
  type AnyNode,
  type DocumentNode,
} from "@humanwhocodes/momoa";
import { duplicateKey, type Parser } from "./problem.js";

export const parse: Parser = (text) => {
  let document: DocumentNode;
  try {
    document = parseJson5(text, { mode: "json5" });
  } catch (error) {
    const { offset, message } = error as { offset?: number; message: string };
    if (offset === undefined) throw error;
    return { index: offset, message: message.replace(/\.? \(\d+:\d+\)$/, "") };
  }
  for (const step of iterator(document)) {
    const node = step.node as AnyNode;
    if (step.phase !== "enter" || node.type !== "Object") continue;
    const seen = new Set<string>();
    for (const { name } of node.members) {
      const key = name.type === "String" ? name.value : name.name;
      if (seen.has(key)) return duplicateKey(key, name.loc.start.offset);
      seen.add(key);
    }
  }
  return undefined;
};
