// Works out which checks and tasks of a policy run in which git hook.
import { checkNamed } from "../checks/registry.js";
import { isEventHook, taskHooks, type TaskHook } from "../git/hooks.js";
import type { Policy, Rule } from "./types.js";

/** The part of a policy that one local hook runs. `check --from` uses the whole policy. */
export function policyForHook(policy: Policy, hook: TaskHook): Policy {
  if (hook === "pre-push" && policy.push)
    return { ...policy, tasks: policy.tasks.filter((task) => !isEventHook(task.hook)) };
  const isForHook = ({ check, options }: Rule): boolean =>
    hook === (checkNamed(check).needsMessages ? "commit-msg" : (options.hook ?? "pre-commit"));
  return {
    ...policy,
    rules: policy.rules.filter(isForHook),
    tasks: policy.tasks.filter((task) => task.hook === hook),
  };
}

/**
 * The hooks that the policy needs besides pre-commit and pre-merge-commit, which are always
 * installed. Each hook costs a process, so a hook with nothing to run is left out.
 */
export function extraHooks(policy: Policy): TaskHook[] {
  return taskHooks.filter((hook) => {
    if (hook === "pre-commit") return false;
    const { rules, tasks } = policyForHook(policy, hook);
    return rules.length + tasks.length > 0;
  });
}

/**
 * Drops duplicate checks and tasks, so that one listed for both pre-commit and pre-push runs only
 * once on a range.
 */
export function withoutDuplicates(policy: Policy): Policy {
  const firstOfEach = <Item>(items: Item[], identify: (item: Item) => unknown): Item[] => [
    ...new Map(items.toReversed().map((item) => [JSON.stringify(identify(item)), item])).values(),
  ];
  const rules = firstOfEach(policy.rules, ({ check, options }) => [
    check,
    { ...options, hook: undefined },
  ]);
  const tasks = firstOfEach(policy.tasks, (task) => ({
    ...task,
    name: task.id?.at(-1) ?? task.name,
    id: undefined,
    // A task without {files} asks git what to check, and the answer differs between the two hooks.
    hook: task.run.includes("{files}") ? task.hook === "commit-msg" : task.hook,
  }));
  return {
    ...policy,
    rules: policy.rules.filter((rule) => rules.includes(rule)),
    tasks: policy.tasks.filter((task) => tasks.includes(task)),
  };
}
