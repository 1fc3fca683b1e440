// The `syntax` check's parser for YAML. It uses the strict `yaml` package, and asks the more
// lenient js-yaml before it reports a parse error.
import { FAILSAFE_SCHEMA, loadAll, Type } from "js-yaml";
import { isMap, parseAllDocuments, visit, type Document } from "yaml";
import { isRecord } from "../../system/collections.js";
import { findDuplicateKeys, findUnresolvedAlias } from "../../text/yaml-nodes.js";
import { duplicateKey, type Dialect, type Parser, type ParseError } from "./parser.js";

// Documents are never turned into values, so no alias is expanded and any tag is accepted.
export const parse: Parser = (text, { multipleDocuments, yaml: depth }) => {
  const options = {
    prettyErrors: false,
    uniqueKeys: false,
    strict: false,
    logLevel: "silent",
  } as const;
  const documents = parseAllDocuments(text, options);
  const problems: ParseError[] = [];
  for (const [number, document] of documents.entries()) {
    if (number > 0 && !multipleDocuments)
      return [...problems, { index: document.range[0], message: "a second document" }];
    const error = document.errors.find(({ code }) => code !== "TAG_RESOLVE_FAILED");
    if (error?.code === "RESOURCE_EXHAUSTION") throw new RangeError(error.message);
    if (error) {
      const problem = parseLoosely(text, depth, { index: error.pos[0], message: error.message });
      return problem ? [...problems, problem] : problems;
    }
    const keyOffset = depth === "data" ? findMappingKey(document) : undefined;
    if (keyOffset !== undefined) return [...problems, mappingKey(keyOffset)];
    if (depth === "grammar") continue;
    for (const { key, offset } of findDuplicateKeys(document))
      problems.push(duplicateKey(key, offset));
    const alias = findUnresolvedAlias(document);
    if (alias !== undefined) problems.push({ index: alias, message: "an alias without an anchor" });
  }
  return problems;
};

function findMappingKey(document: Document): number | undefined {
  let offset: number | undefined;
  visit(document, {
    Pair(_, { key }) {
      if (isMap(key)) offset ??= key.range?.[0];
    },
  });
  return offset;
}

function mappingKey(index: number): ParseError {
  return {
    index,
    message: "a mapping is used as a key. Put a value that starts with {{ in quotes",
  };
}

const anyTag = FAILSAFE_SCHEMA.extend(
  (["scalar", "sequence", "mapping"] as const).map((kind) => new Type("", { kind, multi: true })),
);

/**
 * Parses with js-yaml, and returns `strictError` if that fails too. The specification requires the
 * continuation lines of a bracket or a quote to be indented. The parsers that most tools use do
 * not, and js-yaml is as lenient as they are. Its aliases are references, not copies.
 */
function parseLoosely(
  text: string,
  depth: Dialect["yaml"],
  strictError: ParseError,
): ParseError | undefined {
  // js-yaml cannot be told to leave aliases unresolved, so they are turned into plain words. Its
  // option `json` lets keys repeat.
  const source = depth === "grammar" ? text.replace(/(?<![^\s,[{])\*(?=\w)/g, "x") : text;
  let problem: ParseError | undefined;
  try {
    loadAll(source, () => undefined, {
      schema: anyTag,
      json: depth === "grammar",
      listener(event, { result, position }) {
        // js-yaml turns a key that is a mapping into the string "[object Object]".
        if (
          depth === "data" &&
          event === "close" &&
          isRecord(result) &&
          "[object Object]" in result
        )
          problem ??= mappingKey(position - 1);
      },
    });
    return problem;
  } catch {
    return strictError;
  }
}
