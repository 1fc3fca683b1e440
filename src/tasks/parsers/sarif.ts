// Parses `format: sarif`, the standard JSON format of static analysis tools:
// { "runs": [{ "tool": { "driver": { "rules": […] } }, "results": [{ "ruleId": "…", "level": "error",
//   "message": { "text": "…" }, "locations": [{ "physicalLocation": {
//     "artifactLocation": { "uri": "src/a.py" }, "region": { "startLine": 3, "startColumn": 7 } } }] }] }] }
import { fieldAt } from "../../system/collections.js";
import { decodeName, encodeName } from "../../text/paths.js";
import { createDiagnostic, findJson, listAt, toPosition, textAt } from "./json.js";
import type { Locate, Parser, Diagnostic } from "./types.js";

const maxBaseDepth = 10;

export const parseSarif: Parser = (text, locate) => {
  const { values, rest } = findJson(text, /\{\s*"/, (value) =>
    Array.isArray(fieldAt(value, "runs")),
  );
  const runs = values.flatMap((value) => listAt(value, "runs"));
  return {
    diagnostics: runs.flatMap((run) => [...parseResults(run, locate), ...parseToolErrors(run)]),
    rest,
  };
};

function parseResults(run: unknown, locate: Locate): Diagnostic[] {
  const rules = listAt(run, "tool", "driver", "rules");
  const byId = new Map(rules.map((rule) => [textAt(rule, "id"), rule]));
  return listAt(run, "results")
    .filter(isActiveProblem)
    .map((result) => {
      const id = textAt(result, "ruleId") ?? textAt(result, "rule", "id");
      const rule = rules[Number(fieldAt(result, "ruleIndex"))] ?? byId.get(id);
      const place = fieldAt(listAt(result, "locations")[0], "physicalLocation");
      const name = resolveFileName(run, fieldAt(place, "artifactLocation"));
      const level = textAt(result, "level") ?? textAt(rule, "defaultConfiguration", "level");
      return {
        ...createDiagnostic(
          name,
          name && locate(name),
          formatMessage(result, rule),
          id ?? textAt(rule, "id"),
        ),
        ...toPosition(
          fieldAt(place, "region", "startLine"),
          fieldAt(place, "region", "startColumn"),
        ),
        isWarning: level !== "error",
      };
    });
}

/**
 * A SARIF log may also list results that passed, are suppressed in the source, or have disappeared.
 */
function isActiveProblem(result: unknown): boolean {
  return (
    !["pass", "notApplicable", "informational"].includes(textAt(result, "kind") ?? "") &&
    textAt(result, "baselineState") !== "absent" &&
    !listAt(result, "suppressions").some(
      (item) => (textAt(item, "status") ?? "accepted") === "accepted",
    )
  );
}

function formatMessage(result: unknown, rule: unknown): string {
  const id = textAt(result, "message", "id") ?? "";
  const template =
    textAt(result, "message", "text") ??
    textAt(rule, "messageStrings", id, "text") ??
    textAt(rule, "shortDescription", "text") ??
    id;
  const values = listAt(result, "message", "arguments");
  return template.replace(/\{(\d+)\}/g, (whole, index: string) => {
    const value = values[Number(index)];
    return typeof value === "string" ? value : whole;
  });
}

function resolveFileName(run: unknown, given: unknown): string | undefined {
  const listed = fieldAt(listAt(run, "artifacts")[Number(fieldAt(given, "index"))], "location");
  let location = textAt(given, "uri") === undefined ? listed : given;
  let uri = textAt(location, "uri");
  if (!uri) return undefined;
  for (let depth = 0; depth < maxBaseDepth && !/^(\/|\w+:)/.test(uri); depth++) {
    location = fieldAt(run, "originalUriBaseIds", textAt(location, "uriBaseId") ?? "");
    uri = (textAt(location, "uri")?.replace(/\/?$/, "/") ?? "") + uri;
  }
  const path = uri.replace(/^file:(\/\/(localhost)?)?/, "").replace(/^\/(?=\w:)/, "");
  return decodeName(
    Buffer.from(
      encodeName(path)
        .toString("latin1")
        .replace(/%([\da-f]{2})/gi, (_, byte: string) => String.fromCharCode(parseInt(byte, 16))),
      "latin1",
    ),
  );
}

/** The errors that kept the tool from doing all its work. */
function parseToolErrors(run: unknown): Diagnostic[] {
  return listAt(run, "invocations")
    .flatMap((item) => [
      ...listAt(item, "toolExecutionNotifications"),
      ...listAt(item, "toolConfigurationNotifications"),
    ])
    .filter((note) => textAt(note, "level") === "error")
    .map((note) => ({ message: formatMessage(note, undefined), fatalFor: "run" as const }));
}
