// Parses `format: eslint`, the JSON that `eslint --format json` prints:
// [{ "filePath": "/…/a.js", "messages": [{ "ruleId": "eqeqeq", "severity": 2, "message": "…", "line": 3, "column": 7 }] }]
import { fieldAt } from "../../system/collections.js";
import { createDiagnostic, findJson, listAt, toPosition, textAt } from "./json.js";
import type { Parser } from "./types.js";

export const parseEslint: Parser = (text, locate) => {
  const { values, rest } = findJson(text, /\[\s*\{\s*"/, (value) =>
    listAt(value).every((file) => textAt(file, "filePath") !== undefined),
  );
  const diagnostics = values.flat().flatMap((file) => {
    const name = textAt(file, "filePath") ?? "";
    return listAt(file, "messages").map((item) => ({
      ...createDiagnostic(
        name,
        locate(name),
        textAt(item, "message") ?? "",
        textAt(item, "ruleId"),
      ),
      ...toPosition(fieldAt(item, "line"), fieldAt(item, "column")),
      isWarning: fieldAt(item, "severity") === 1,
      fatalFor: fieldAt(item, "fatal") === true ? ("file" as const) : undefined,
    }));
  });
  return { diagnostics, rest };
};
