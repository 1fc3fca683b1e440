// Parses `format: sarif`, the standard JSON format of static analysis tools:
// { "runs": [{ "tool": { "driver": { "rules": […] } }, "results": [{ "ruleId": "…", "level": "error",
//   "message": { "text": "…" }, "locations": [{ "physicalLocation": {
//     "artifactLocation": { "uri": "src/a.py" }, "region": { "startLine": 3, "startColumn": 7 } } }] }] }] }
import { fieldAt } from "../../system/collections.js";
import { decodeName, encodeName } from "../../text/names.js";
import { aboutFile, findJson, listAt, placeIn, textAt } from "./json.js";
import type { Locate, Parser, Diagnostic } from "./parser.js";

const deepestBase = 10;

export const parseSarif: Parser = (text, locate) => {
  const { values, rest } = findJson(text, /\{\s*"/, (value) =>
    Array.isArray(fieldAt(value, "runs")),
  );
  const runs = values.flatMap((value) => listAt(value, "runs"));
  return {
    diagnostics: runs.flatMap((run) => [...resultsOf(run, locate), ...troublesOf(run)]),
    rest,
  };
};

function resultsOf(run: unknown, locate: Locate): Diagnostic[] {
  const rules = listAt(run, "tool", "driver", "rules");
  const byId = new Map(rules.map((rule) => [textAt(rule, "id"), rule]));
  return listAt(run, "results")
    .filter(isStanding)
    .map((result) => {
      const id = textAt(result, "ruleId") ?? textAt(result, "rule", "id");
      const rule = rules[Number(fieldAt(result, "ruleIndex"))] ?? byId.get(id);
      const place = fieldAt(listAt(result, "locations")[0], "physicalLocation");
      const name = nameOf(run, fieldAt(place, "artifactLocation"));
      const level = textAt(result, "level") ?? textAt(rule, "defaultConfiguration", "level");
      return {
        ...aboutFile(name, name && locate(name), messageOf(result, rule), id ?? textAt(rule, "id")),
        ...placeIn(fieldAt(place, "region", "startLine"), fieldAt(place, "region", "startColumn")),
        isWarning: level !== "error",
      };
    });
}

/**
 * A SARIF log may also list results that passed, are suppressed in the source, or have disappeared.
 */
function isStanding(result: unknown): boolean {
  return (
    !["pass", "notApplicable", "informational"].includes(textAt(result, "kind") ?? "") &&
    textAt(result, "baselineState") !== "absent" &&
    !listAt(result, "suppressions").some(
      (one) => (textAt(one, "status") ?? "accepted") === "accepted",
    )
  );
}

function messageOf(result: unknown, rule: unknown): string {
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

function nameOf(run: unknown, given: unknown): string | undefined {
  const listed = fieldAt(listAt(run, "artifacts")[Number(fieldAt(given, "index"))], "location");
  let location = textAt(given, "uri") === undefined ? listed : given;
  let uri = textAt(location, "uri");
  if (!uri) return undefined;
  for (let depth = 0; depth < deepestBase && !/^(\/|\w+:)/.test(uri); depth++) {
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
function troublesOf(run: unknown): Diagnostic[] {
  return listAt(run, "invocations")
    .flatMap((one) => [
      ...listAt(one, "toolExecutionNotifications"),
      ...listAt(one, "toolConfigurationNotifications"),
    ])
    .filter((note) => textAt(note, "level") === "error")
    .map((note) => ({ message: messageOf(note, undefined), fatalFor: "run" as const }));
}
