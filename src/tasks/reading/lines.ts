//   src/a.py:3:1: E302 expected 2 blank lines
//   README.md:3 MD022 Headings should be surrounded by blank lines
//   src/a.ts:3:7 - error TS2322: Type 'string' is not…           tsc --pretty
//   src/a.ts(3,7): error TS2322: Type 'A' is not assignable…     tsc
//     Property 'b' is missing in type 'A'.
import type { Parser, Remark } from "./types.js";
import { placeIn } from "./values.js";

const withColons = /^\s*(\S.{0,1000}?):(\d+)(?::(\d+))?(?::| - | )\s*(\S.*)$/;
const withBrackets = /^(\S.{0,1000}?)\((\d+)(?:,(\d+))?(?:,\d+,\d+)?\): (.+)$/;

export const parseLines: Parser = (text, locate) => {
  const remarks: Remark[] = [];
  const rest: string[] = [];
  let open: Remark | undefined;
  for (const line of text.split(/\r*\n/)) {
    if (open && /^ {2,}\S/.test(line)) {
      open.message += ` ${line.trim()}`;
      continue;
    }
    const [bracketed, plain] = [withBrackets, withColons].map((form) => {
      const [, name, row, column, message = ""] = form.exec(line) ?? [];
      const path = name === undefined ? undefined : locate(name);
      return path === undefined ? undefined : { path, ...placeIn(row, column), message };
    });
    const remark = bracketed ?? plain;
    if (remark) remarks.push(remark);
    else rest.push(line);
    open = bracketed;
  }
  return { remarks, rest };
};
