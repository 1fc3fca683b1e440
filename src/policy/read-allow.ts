// Declares and validates the entries of the policy's `allow` list.
import { checkIds } from "../checks/registry.js";
import type { OptionSpecs } from "../checks/support/options.js";
import { InvalidValue, readList, type KeyPath } from "../text/config-values.js";
import { suggestName } from "../text/suggest.js";
import { readOptions } from "./options.js";
import type { AllowEntry } from "./types.js";

export const allowOptions = {
  files: { type: "patterns", description: "The files that may pass." },
  checks: { type: "texts", description: "The built-in checks that they may fail." },
  max: { type: "size", description: "The size above which a file is checked again." },
  reason: { type: "text", description: "Why, for whoever reviews the policy." },
} as const satisfies OptionSpecs;

export const requiredAllowKeys = ["files", "checks", "reason"] as const;

/** An entry would cover every later secret in the file too, so `secrets` has its own marks. */
export const secretsAdvice =
  "If it is harmless, put stagegate:allow in a comment on its line, or list its fingerprint under the option allow of secrets.";

export function readAllow(value: unknown): AllowEntry[] {
  return readList(value ?? [], ["allow"], readEntry);
}

function readEntry(value: unknown, at: KeyPath): AllowEntry {
  const entry: Partial<AllowEntry> = readOptions(value, at, allowOptions);
  const { files = [], checks = [], max, reason = "" } = entry;
  const complete = { files, checks, max, reason: reason.trim() };
  const missing = requiredAllowKeys.find((key) => complete[key].length === 0);
  if (missing)
    throw new InvalidValue(
      at,
      `an allow entry needs "${missing}"`,
      "For example: { files: [/model.bin], checks: [large-files], max: 1MB, reason: The demo needs it. }",
    );
  for (const [index, name] of checks.entries()) {
    const place = [...at, "checks", index];
    if (name === "secrets")
      throw new InvalidValue(place, "an allow entry cannot cover secrets", secretsAdvice);
    if (!checkIds.includes(name))
      throw new InvalidValue(
        place,
        `unknown check "${name}"`,
        `To keep a file from a task, list it under that task's exclude. ${suggestName(name, checkIds)}`,
      );
  }
  return complete;
}
