import type { LoadedPolicy } from "../../policy/types.js";
import { fail, type Diagnosis } from "./diagnosis.js";

export function diagnoseEmptiness({ file, policy }: LoadedPolicy): Diagnosis[] {
  if ([...policy.rules.map(({ options }) => options), ...policy.tasks].some(isOn)) return [];
  return [
    fail(
      `${file ?? "the policy"} checks nothing, so every commit passes`,
      "Give it a check or a task, or start from a preset:\nextends: recommended",
    ),
  ];
}

function isOn({ level }: { level: string }): boolean {
  return level !== "off";
}
