// Finds duplicate keys and aliases without an anchor in a parsed YAML document.
import { isAlias, isScalar, visit, type Document } from "yaml";

/**
 * Finds repeated keys, in text order. The parser's own search takes quadratic time in a large
 * mapping.
 */
export function findDuplicateKeys(document: Document): { key: string; offset: number }[] {
  const found: { key: string; offset: number }[] = [];
  visit(document, {
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        if (!isScalar(key) || key.source === "<<") continue;
        const identity = key.tag ? `${key.tag} ${key.source}` : key.value;
        if (seen.has(identity)) found.push({ key: String(key.value), offset: key.range?.[0] ?? 0 });
        seen.add(identity);
      }
    },
  });
  return found.sort((left, right) => left.offset - right.offset);
}

/** The offset of the first alias whose anchor does not come before it. */
export function findUnresolvedAlias(document: Document): number | undefined {
  const anchors = new Set<string>();
  let offset: number | undefined;
  visit(document, {
    Node(_, node) {
      if (isAlias(node) && !anchors.has(node.source)) offset ??= node.range?.[0];
      else if (node.anchor) anchors.add(node.anchor);
    },
  });
  return offset;
}
