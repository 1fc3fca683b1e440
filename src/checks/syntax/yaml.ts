import { FAILSAFE_SCHEMA, loadAll, Type } from "js-yaml";
import { parseAllDocuments } from "yaml";
import { findDuplicateKey, findUnresolvedAlias } from "../../text/yaml-nodes.js";
import { duplicateKey, type Parser } from "./problem.js";

// Documents are never turned into values, so no alias is expanded and any tag will do.
export const parse: Parser = (text, { multipleDocuments }) => {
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
    if (error)
      return isLooselyValid(text) ? undefined : { index: error.pos[0], message: error.message };
    const duplicate = findDuplicateKey(document);
    if (duplicate) return duplicateKey(duplicate.key, duplicate.offset);
    const alias = findUnresolvedAlias(document);
    if (alias !== undefined) return { index: alias, message: "an alias without an anchor" };
  }
  return undefined;
};

const anyTag = FAILSAFE_SCHEMA.extend(
  (["scalar", "sequence", "mapping"] as const).map((kind) => new Type("", { kind, multi: true })),
);

/**
 * The specification wants the later lines of a bracket or a quote indented. The parsers that most
 * tools use do not, and js-yaml is as lenient as they are. Its aliases are references, not copies.
 */
function isLooselyValid(text: string): boolean {
  try {
    loadAll(text, () => undefined, { schema: anyTag });
    return true;
  } catch {
    return false;
  }
}
