import { FAILSAFE_SCHEMA, loadAll, Type } from "js-yaml";
import { isMap, parseAllDocuments, visit, type Document } from "yaml";
import { findDuplicateKey, findUnresolvedAlias } from "../../text/yaml-nodes.js";
import { duplicateKey, type Parser, type Problem } from "./problem.js";

// Documents are never turned into values, so no alias is expanded and any tag will do.
export const parse: Parser = (text, { multipleDocuments, yaml: depth }) => {
  const options = {
    prettyErrors: false,
    uniqueKeys: false,
    strict: false,
    logLevel: "silent",
  } as const;
  const documents = parseAllDocuments(text, options);
  for (const [number, document] of documents.entries()) {
    if (number > 0 && !multipleDocuments)
      return { index: document.range[0], message: "a second document" };
    const error = document.errors.find(({ code }) => code !== "TAG_RESOLVE_FAILED");
    if (error?.code === "RESOURCE_EXHAUSTION") throw new RangeError(error.message);
    if (error && !isLooselyValid(text, depth === "grammar"))
      return { index: error.pos[0], message: error.message };
    const mappingKey = depth === "data" && findMappingKey(document);
    if (mappingKey) return mappingKey;
    if (error) return undefined;
    if (depth === "grammar") continue;
    const duplicate = findDuplicateKey(document);
    if (duplicate) return duplicateKey(duplicate.key, duplicate.offset);
    const alias = findUnresolvedAlias(document);
    if (alias !== undefined) return { index: alias, message: "an alias without an anchor" };
  }
  return undefined;
};

function findMappingKey(document: Document): Problem | undefined {
  let problem: Problem | undefined;
  visit(document, {
    Pair(_, { key }) {
      if (!isMap(key)) return undefined;
      const message = "a mapping is used as a key. Put a value that starts with {{ in quotes";
      problem = { index: key.range?.[0] ?? 0, message };
      return visit.BREAK;
    },
  });
  return problem;
}

const anyTag = FAILSAFE_SCHEMA.extend(
  (["scalar", "sequence", "mapping"] as const).map((kind) => new Type("", { kind, multi: true })),
);

/**
 * The specification wants the later lines of a bracket or a quote indented. The parsers that most
 * tools use do not, and js-yaml is as lenient as they are. Its aliases are references, not copies.
 */
function isLooselyValid(text: string, isGrammarOnly: boolean): boolean {
  try {
    // js-yaml cannot be told to leave aliases alone, so they become words. `json` lets keys repeat.
    const source = isGrammarOnly ? text.replace(/(?<![^\s,[{])\*(?=\w)/g, "x") : text;
    loadAll(source, () => undefined, { schema: anyTag, json: isGrammarOnly });
    return true;
  } catch {
    return false;
  }
}
