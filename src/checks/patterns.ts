// The `patterns` check: applies the policy's own regular expressions to the text of files.
import { isUtf8 } from "node:buffer";
import { isRegularFile } from "../snapshot/types.js";
import { groupBy } from "../system/collections.js";
import { compileExpression, withinTimeLimit } from "../text/regex.js";
import { iterateLines } from "../text/lines.js";
import {
  defineCheck,
  maxReadableSize,
  type ContentProblem,
  type CheckContext,
} from "./support/check.js";
import { linesOption } from "./support/options.js";
import { isFiltered } from "./support/whitespace.js";

export const patterns = defineCheck({
  id: "patterns",
  summary: "Text that the policy's regular expressions deny or require.",
  hint: "Change the text, then stage the file again.",
  caveats: [
    "`deny` is tried on each line, and `require` on the whole file, where `^` and `$` match at every line.",
    "With `lines: changed`, `require` does not report an old file that already lacked the text before this change.",
    "Binary files and paths with a `filter` attribute are skipped. To give each expression its own `message`, write the check as a list with one mapping for each.",
  ],
  options: {
    ...linesOption,
    deny: { type: "expressions", default: [], description: "No line may match any of these." },
    require: {
      type: "expressions",
      default: [],
      description: "Each file must match every one of these.",
    },
    multiline: {
      type: "boolean",
      default: false,
      description: "Try `deny` on the whole file too, so that it can span lines.",
    },
  },

  async scanner(context) {
    const { deny, require, multiline } = context.options;
    const denied = deny.map((source) => ({
      source,
      expression: compileExpression(source, multiline ? "gm" : ""),
    }));
    const required = require.map((source) => ({
      source,
      expression: compileExpression(source, "m"),
    }));
    const alreadyLacking =
      context.options.lines === "changed" ? await findAlreadyLacking(context, required) : undefined;

    return function* (file) {
      if (file.isBinary || isFiltered(file)) return;
      const encoding = isUtf8(file.bytes) ? "utf8" : "latin1";
      const text = file.bytes.toString(encoding);
      for (const rule of required) {
        if (alreadyLacking?.has(`${file.path}\0${rule.source}`) || matches(rule, text, file.path))
          continue;
        yield { message: `lacks a match for /${rule.source}/` };
      }
      for (const { source, expression } of denied) {
        const spans = withinTimeLimit([source], file.path, () =>
          (multiline ? spansInText : spansByLine)(text, expression),
        );
        yield* spansToProblems(spans, text, encoding, `matches /${source}/`);
      }
    };
  },
});

interface Rule {
  source: string;
  expression: RegExp;
}

type Span = [start: number, length: number];

function matches({ source, expression }: Rule, text: string, path: string): boolean {
  return withinTimeLimit([source], path, () => expression.test(text));
}

function spansByLine(text: string, expression: RegExp): Span[] {
  const spans: Span[] = [];
  for (const { start, end } of iterateLines(text)) {
    const index = text.slice(start, end).search(expression);
    if (index >= 0) spans.push([start + index, 0]);
  }
  return spans;
}

function spansInText(text: string, expression: RegExp): Span[] {
  return Array.from(text.matchAll(expression), (match) => [match.index, match[0].length]);
}

/** Turns spans of the decoded text, in ascending order, into problems with byte offsets. */
function* spansToProblems(
  spans: Span[],
  text: string,
  encoding: BufferEncoding,
  message: string,
): Generator<ContentProblem> {
  let [reached, offset] = [0, 0];
  for (const [start, length] of spans) {
    offset += Buffer.byteLength(text.slice(reached, start), encoding);
    reached = start;
    const bytes = Buffer.byteLength(text.slice(start, start + length), encoding);
    yield { offset, lastOffset: offset + Math.max(0, bytes - 1), message };
  }
}

/**
 * Finds the required expressions that a file did not match before the change either. Each entry is
 * the path and the expression's source, joined by a NUL.
 */
async function findAlreadyLacking(
  { snapshot, changes }: CheckContext<unknown>,
  rules: Rule[],
): Promise<Set<string>> {
  const lacking = new Set<string>();
  if (rules.length === 0) return lacking;
  const bases = changes.flatMap(({ path, bases }) =>
    bases.filter(isRegularFile).map(({ oid }) => ({ path, oid })),
  );
  const sizes = await snapshot.blobs.sizes(bases);
  const readable = bases.filter((_, index) => (sizes[index] ?? 0) <= maxReadableSize);
  const byBlob = groupBy(readable, ({ oid }) => oid);
  await snapshot.blobs.stream(readable, (oid, content) => {
    const text = content.toString();
    for (const { path } of byBlob.get(oid) ?? []) {
      for (const rule of rules)
        if (!matches(rule, text, path)) lacking.add(`${path}\0${rule.source}`);
    }
  });
  return lacking;
}
