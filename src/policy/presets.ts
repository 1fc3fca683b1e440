// The built-in presets, `recommended` and `strict`, which a policy can name under `extends`.
import { checks } from "../checks/registry.js";
import { toPolicy, type Layer } from "./layer.js";
import type { LoadedPolicy } from "./types.js";

const recommended: Layer = {
  checks: Object.fromEntries(
    checks.flatMap(({ id, recommended: level }) => (level ? [[id, { level }]] : [])),
  ),
};

const strict: Layer = {
  checks: {
    ...Object.fromEntries(
      [
        ...Object.keys(recommended.checks),
        "executables",
        "indentation",
        "encoding",
        "notebook-outputs",
      ].map((id) => [id, { level: "error" }]),
    ),
    "large-files": { level: "error", existing: "error" },
    "ignored-files": { level: "error", tracked: "error" },
    "line-endings": { level: "error", shebang: "error" },
  },
};

export const presets = new Map([
  ["recommended", recommended],
  ["strict", strict],
]);

/** The policy that applies to a repository without a policy file. */
export function recommendedPolicy(): LoadedPolicy {
  return { policy: toPolicy(recommended), notices: [], stagedTexts: {} };
}
