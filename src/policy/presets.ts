import { checks } from "../checks/registry.js";
import { toPolicy, type Layer } from "./layer.js";
import type { LoadedPolicy } from "./types.js";

const recommended: Layer = {
  checks: Object.fromEntries(
    checks.flatMap(({ id, recommended: level }) => (level ? [[id, { level }]] : [])),
  ),
};

export const presets = new Map([["recommended", recommended]]);

/** What applies where there is no policy. */
export function recommendedPolicy(): LoadedPolicy {
  return { policy: toPolicy(recommended), notices: [], stagedTexts: {} };
}
