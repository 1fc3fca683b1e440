// The `syntax` check's parser for XML.
import { SaxesParser } from "saxes";
import type { Parser, ParseError } from "./parser.js";

export const parse: Parser = (text) => {
  const parser = new SaxesParser();
  let problem: ParseError | undefined;
  // A DTD may define any entity, so all are accepted. The DTD is never read, so no entity is
  // expanded or fetched.
  parser.on("doctype", () => (parser.ENTITIES = new Proxy({}, { get: () => "" })));
  parser.on("error", (error) => {
    const index = Math.max(0, Math.min(parser.position, text.length) - 1);
    problem = { index, message: error.message.replace(/^\d+:\d+: |\.$/g, "") };
    throw error;
  });
  try {
    parser.write(text).close();
  } catch (error) {
    if (!problem) throw error;
  }
  // After a bare &, the parser reads up to the next semicolon as an entity's name, and reports the
  // error only there. The & is the more useful position.
  const index = findBareAmpersand(text, problem?.index);
  if (index !== undefined) return [{ index, message: "a bare &. Write it as &amp;" }];
  return problem ? [problem] : [];
};

const literalOrAmpersand =
  /<!--[^]*?(-->|$)|<!\[CDATA\[[^]*?(\]\]>|$)|<\?[^]*?(\?>|$)|<!DOCTYPE[^>[]*(\[[^]*?(\]\s*>|$))?|&(?![^\s&<>;"']{1,200};)/g;

function findBareAmpersand(text: string, last = Infinity): number | undefined {
  if (!text.includes("&")) return undefined;
  for (const { 0: found, index } of text.matchAll(literalOrAmpersand)) {
    if (index > last) break;
    if (found === "&") return index;
  }
  return undefined;
}
