import type { Policy } from "../policy/types.js";
import { digestOf } from "../system/digest.js";

/** Starting `watch` is consent to the commands that the policy had then, and to no others. */
export function digestOfTasks({ tasks, link, copy }: Policy): string {
  return digestOf([
    JSON.stringify([tasks.filter(({ hook }) => hook === "pre-commit"), link, copy]),
  ]);
}
