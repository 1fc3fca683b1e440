import { isScalar, visit, type Document } from "yaml";

/** The first repeated key. The parser's own search takes quadratic time in a large mapping. */
export function findDuplicateKey(document: Document): { key: string; offset: number } | undefined {
  let found: { key: string; offset: number } | undefined;
  visit(document, {
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const { key } of map.items) {
        if (!isScalar(key) || key.source === "<<") continue;
        const identity = key.tag ? `${key.tag} ${key.source}` : key.value;
        if (seen.has(identity)) {
          found = { key: String(key.value), offset: key.range?.[0] ?? 0 };
          return visit.BREAK;
        }
        seen.add(identity);
      }
      return undefined;
    },
  });
  return found;
}
