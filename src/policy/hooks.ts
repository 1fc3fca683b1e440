import { checkNamed } from "../checks/registry.js";
import type { Policy, TaskHook } from "./types.js";

/** The part of a policy that one local hook runs. A range is judged by all of it. */
export function partFor(policy: Policy, hook: TaskHook): Policy {
  if (hook === "pre-push" && policy.push) return policy;
  const isForHook = (id: string): boolean =>
    hook === (checkNamed(id).needsMessages ? "commit-msg" : "pre-commit");
  return {
    ...policy,
    rules: policy.rules.filter(({ check }) => isForHook(check)),
    tasks: policy.tasks.filter((task) => task.hook === hook),
  };
}

/** The hooks beyond the two that every policy gets. Each costs a process, so none is idle. */
export function extraHooks(policy: Policy): TaskHook[] {
  return (["commit-msg", "pre-push"] as const).filter((hook) => {
    const { rules, tasks } = partFor(policy, hook);
    return rules.length + tasks.length > 0;
  });
}
