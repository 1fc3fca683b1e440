// Works out why a task's command failed, from its diagnostics and the rest of its output. A tool
// that reports old problems and then crashes or gives up must not look as if it found nothing new.
import { unique } from "../../system/collections.js";
import { outputRules } from "../../tools/registry.js";
import type { Locate, Diagnostic } from "./types.js";

const errorLine =
  /^(\S+: )?(fatal|[\w.]*(error|exception))\b[ :[]|^[^\s:]+\.[a-z]\w*(:\d+(:\d+)?|\(\d+,\d+\)): /i;
const crash =
  /^Traceback \(|^panic: |panicked at|: (command )?not found$|^(Segmentation fault|Killed|Aborted)\b/;
const summary = /Command failed|\d+ (previous )?(error|problem|warning|issue|violation)s?\b/;

// A line that ends in a colon, such as "a.c: In function 'main':", is only a heading and does not
// match.
const fileAndMessage = /^(\S.{0,500}?): (.*[^\s:])\s*$/;
const successMessage =
  /^(is |all |looks )?(ok|pass(ed)?|success(ful)?|valid|clean|good|fine|done|checked|skipped|unchanged)\b|^(found )?(no|0) (\w+ )?(problem|error|issue|warning|violation|finding|change)/i;

/**
 * Returns a failed command's diagnostics with the fatal ones marked, and adds one for each error or
 * crash in `rest`, the lines that were not parsed. `command` includes the scripts that it calls.
 */
export function findFailureCauses(
  command: string,
  diagnostics: Diagnostic[],
  rest: string[],
  locate: Locate,
): Diagnostic[] {
  const isStrict =
    matchesRule("strictOptions", command) || diagnostics.every(({ isWarning }) => isWarning);
  const unparsedErrors = unique(rest.map((line) => line.slice(0, 1000))).flatMap(
    (line): Diagnostic[] => {
      if (crash.test(line) || matchesRule("gaveUp", line))
        return [{ message: line, fatalFor: "run" }];
      const [, name, message = ""] = fileAndMessage.exec(line) ?? [];
      const path = name && locate(name);
      if (summary.test(line) || matchesRule("summary", line)) return [];
      if (path)
        return successMessage.test(message)
          ? []
          : [{ path, message, isWarning: message.startsWith("note: ") }];
      return errorLine.test(line) ? [{ message: line }] : [];
    },
  );
  return [
    ...diagnostics.map((diagnostic) => ({
      ...diagnostic,
      isWarning: diagnostic.isWarning && !isStrict,
      fatalFor: fatalScope(diagnostic),
    })),
    ...unparsedErrors,
  ];
}

/** Whether the tool stops checking after this diagnostic: for the file, or for the whole run. */
export function fatalScope({ path = "", message, fatalFor }: Diagnostic): Diagnostic["fatalFor"] {
  if (outputRules.some((rules) => rules.isFatalForRun?.(message, path))) return "run";
  return fatalFor ?? (matchesRule("fatalForFile", message) ? "file" : undefined);
}

function matchesRule(
  rule: "fatalForFile" | "gaveUp" | "summary" | "strictOptions",
  text: string,
): boolean {
  return outputRules.some((rules) => rules[rule]?.test(text));
}
