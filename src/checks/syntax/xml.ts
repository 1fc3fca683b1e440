import { SaxesParser } from "saxes";
import type { Parser, Problem } from "./problem.js";

export const parse: Parser = (text) => {
  const parser = new SaxesParser();
  let problem: Problem | undefined;
  // A DTD may define any entity. It is never read, so none is expanded or fetched.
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
  return problem;
};
