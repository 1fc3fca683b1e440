// The built-in presets, `recommended` and `strict`, which a policy can name under `extends`.
import { checks } from "../checks/registry.js";
import { mergeLayers, toPolicy, type Layer } from "./layer.js";
import type { LoadedPolicy } from "./types.js";

const recommendedLevels: Layer = {
  checks: Object.fromEntries(
    checks.flatMap(({ id, recommended: level }) => (level ? [[id, { level }]] : [])),
  ),
};

const recommended = mergeLayers(recommendedLevels, unknownFormats("warn"));

const strictLevels: Layer = {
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
    "lfs-pointers": { level: "error", stranded: "error" },
    "line-endings": { level: "error", shebang: "error" },
  },
};

// The default is spelled out, so that `extends: [recommended, strict]` is as strict as `strict`.
const strict = mergeLayers(strictLevels, unknownFormats("check"));

export const presets = new Map([
  ["recommended", recommended],
  ["strict", strict],
]);

/** The policy that applies to a repository without a policy file. */
export function recommendedPolicy(): LoadedPolicy {
  return { policy: toPolicy(recommended), notices: [], stagedTexts: {} };
}

/** A layer that sets `unknown-formats` on each check that has the option. */
function unknownFormats(value: "check" | "warn"): Layer {
  const option = "unknown-formats";
  const ids = checks.filter(({ options }) => option in options).map(({ id }) => id);
  return { checks: Object.fromEntries(ids.map((id) => [id, { [option]: value }])) };
}
