import type { ContentFile } from "./check.js";
import type { OptionSpecs } from "./options.js";

export const editorConfigOption = {
  editorconfig: {
    type: "boolean",
    default: true,
    description: "Follow the staged `.editorconfig` where the policy is silent.",
  },
} as const satisfies OptionSpecs;

export const whitespaceCaveat =
  "Passes over binary and UTF-16 files, `.patch` and `.diff` files, and paths with the attribute `-whitespace`, `-diff` or a `filter`.";

/** Whether whitespace is a matter of style in this file, and not part of its data. */
export function hasFreeWhitespace({ path, attributes, isBinary }: ContentFile): boolean {
  const isFiltered = attributes.filter !== undefined && attributes.filter !== "unset";
  const isSpared = attributes.whitespace === "unset" || attributes.diff === "unset";
  return !isFiltered && !isSpared && !/\.(patch|diff)$/i.test(path) && !isBinary;
}

/** Whether the `whitespace` attribute turns one of git's rules off, as in `-blank-at-eol`. */
export function isRuleOff({ attributes }: ContentFile, ...rules: string[]): boolean {
  const listed = attributes.whitespace?.split(",") ?? [];
  return rules.some((rule) => listed.includes(`-${rule}`));
}
