// The `syntax` check's parser for JSON, with or without comments.
import { printParseErrorCode, visit } from "jsonc-parser";
import { duplicateKey, type Parser, type ParseError } from "./parser.js";

// JSON has no comments, so people repeat keys like these instead.
const commentKey = /^(\/\/|#|_+comment)/;
const nonFiniteNumber = /(?<![^\s:,[])(NaN|-?Infinity)(?![^\s,\]}])/g;

export const parse: Parser = (text, { comments, nonFinite }) => {
  const open: Set<string>[] = [];
  const problems: ParseError[] = [];
  const add = (problem: ParseError): void =>
    void (problems.at(-1)?.isRecoverable !== false && problems.push(problem));
  visit(
    // NaN and Infinity become numbers of the same length, so that every position stays the same.
    nonFinite ? text.replace(nonFiniteNumber, (word) => "9".repeat(word.length)) : text,
    {
      onObjectBegin: () => void open.push(new Set()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty(key, index) {
        if (open.at(-1)?.has(key) && !commentKey.test(key)) add(duplicateKey(key, index));
        open.at(-1)?.add(key);
      },
      onError(code, index) {
        const name = printParseErrorCode(code);
        const words = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
        add({
          index,
          message: name === "InvalidCommentToken" ? "comments are not allowed" : words,
          // What follows a comment still parses.
          isRecoverable: name === "InvalidCommentToken",
        });
      },
    },
    { disallowComments: !comments, allowTrailingComma: comments, allowEmptyContent: comments },
  );
  return problems;
};
