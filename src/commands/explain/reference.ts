// Describes checks and their options, for `stagegate explain` and for the generated docs/checks.md.
import { checks } from "../../checks/registry.js";
import type { Check } from "../../checks/support/check.js";
import {
  selectionOptions,
  type OptionSpec,
  type OptionSpecs,
} from "../../checks/support/options.js";
import { spellValue } from "../../policy/schema.js";

const typeNames: Record<OptionSpec["type"], string> = {
  boolean: "true or false",
  count: "number",
  size: "size",
  duration: "time",
  text: "text",
  texts: "list",
  patterns: "globs",
  fileTypes: "file types",
  expression: "regular expression",
  expressions: "regular expressions",
  level: "error, warn or off",
  choice: "",
  variables: "mapping",
  conditions: "conditions",
};

export function optionTypeName(spec: OptionSpec): string {
  return spec.choices?.join(", ").replace(/, (?!.*, )/, " or ") ?? typeNames[spec.type];
}

/** A value as it could be written in a policy, on one line. */
export function formatOptionValue(spec: OptionSpec, value: unknown): string {
  const spelled = spellValue(spec, value);
  const isPlain = typeof spelled === "string" && /^[\w.-]+$/.test(spelled);
  return isPlain ? spelled : JSON.stringify(spelled).replaceAll('","', '", "');
}

/** A check's options, without those that every check takes. */
export function ownOptions({ options }: Check): OptionSpecs {
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => !(name in selectionOptions)),
  );
}

/** The text of docs/checks.md. */
export function checkReference(): string {
  const overview = checks.map((check) => {
    const fixes = "fix" in check.options ? "yes" : "";
    return `| [\`${check.id}\`](#${check.id}) | ${check.recommended ?? ""} | ${fixes} | ${check.summary} |`;
  });
  return (
    [
      "# Checks",
      "<!-- Made from src/checks by `npm run generate`. -->",
      "These are the built-in checks. `stagegate explain large-files` shows one of them in the terminal, with the options as your policy sets them.",
      [
        "| Check | In `recommended` | Can fix | Finds |",
        "| --- | --- | --- | --- |",
        ...overview,
      ].join("\n"),
      "Every check takes these options. [The policy](policy.md) explains globs and sizes.",
      optionTable(selectionOptions),
      ...checks.flatMap(section),
    ].join("\n\n") + "\n"
  );
}

function section(check: Check): string[] {
  const options = ownOptions(check);
  const rangeCaveats =
    check.checksEachCommit && !check.needsMessages
      ? [
          "In a [range](teams.md#ranges) or a push, each commit is checked, so fixing the problem in a later commit is not enough.",
        ]
      : [];
  return [
    `## ${check.id}`,
    check.summary,
    `How to fix: ${check.hint.replace(/[<>*_]/g, "\\$&")}`,
    ...(Object.keys(options).length > 0 ? [optionTable(options)] : []),
    [...check.caveats, ...rangeCaveats].map((caveat) => `- ${caveat}`).join("\n"),
  ];
}

function optionTable(specs: OptionSpecs): string {
  const rows = Object.entries(specs).map(([name, spec]) => {
    const defaultText =
      spec.default === undefined ? "" : `\`${formatOptionValue(spec, spec.default)}\``;
    const cells = [`\`${name}\``, optionTypeName(spec), defaultText, spec.description];
    return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  });
  return ["| Option | Takes | Default | Meaning |", "| --- | --- | --- | --- |", ...rows].join(
    "\n",
  );
}
