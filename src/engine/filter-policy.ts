// Narrows a policy to the checks and tasks that are to run, according to --only, --skip, the SKIP
// variable and the current hook.
import { checkIds } from "../checks/registry.js";
import { isEventHook, type TaskHook } from "../git/hooks.js";
import { policyForHook } from "../policy/hooks.js";
import type { Policy, Rule, Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { suggestName } from "../text/suggest.js";

/** The names of the checks and tasks that the user asked to run or to skip. */
export interface NameFilter {
  only?: string[];
  skip?: string[];
  /** The value of `SKIP`. Other tools read it too, so an unknown name is not an error. */
  skipVariable?: string;
}

/** The narrowed policy, and the names of the checks and tasks that were filtered out. */
export interface FilteredPolicy {
  policy: Policy;
  skipped: string[];
  notices: string[];
}

/** Splits lists of names at commas and whitespace. */
export function splitNames(lists: string[]): string[] {
  return lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
}

/**
 * Applies the filter, and keeps only what runs in `hook`. Throws if --only or --skip has an unknown
 * name, or if --only names something that cannot run here.
 */
export function filterPolicy(
  policy: Policy,
  { only = [], skip = [], skipVariable = "" }: NameFilter,
  hook?: TaskHook,
): FilteredPolicy {
  const part = hook ? policyForHook(policy, hook) : policy;
  const items = [...part.rules, ...part.tasks];
  const inPolicy = unique([...policy.rules, ...policy.tasks].flatMap(selectableNames));
  const known = unique([...inPolicy, ...checkIds]);
  for (const name of [...only, ...skip]) {
    if (known.includes(name)) continue;
    throw new StagegateError(`there is no check or task "${name}"`, suggestName(name, known));
  }
  const unused = only.find((name) => !inPolicy.includes(name));
  if (unused) {
    throw new StagegateError(
      `the policy does not turn on "${unused}"`,
      `Add it under checks in the policy. To see how: stagegate explain ${unused}`,
    );
  }
  const event = policy.tasks.find((task) => isEventHook(task.hook) && only.includes(task.name));
  if (event) {
    throw new StagegateError(
      `"${event.name}" is a ${event.hook} task, which checks nothing`,
      `It runs only when git calls that hook. To see its command: stagegate explain ${event.name}`,
    );
  }
  const commitsOnly = only.find(
    (name) => !items.some((item) => selectableNames(item).includes(name)),
  );
  if (commitsOnly) {
    throw new StagegateError(
      `"${commitsOnly}" checks commits, and not the index`,
      `Give it a range of commits: stagegate check --from HEAD~1 --only ${commitsOnly}`,
    );
  }
  const fromVariable = splitNames([skipVariable]);
  const unwanted = [...skip, ...fromVariable];
  const isWanted = (item: Rule | Task): boolean =>
    !selectableNames(item).some((name) => unwanted.includes(name)) &&
    (only.length === 0 || selectableNames(item).some((name) => only.includes(name)));
  const dropped = items.filter((item) => !isWanted(item));
  return {
    policy: {
      ...policy,
      rules: part.rules.filter(isWanted),
      tasks: part.tasks.filter(isWanted),
    },
    skipped: unique(dropped.map((item) => selectableNames(item).at(-1) ?? "")),
    notices: fromVariable
      .filter((name) => !known.includes(name))
      .map(
        (name) =>
          `SKIP names "${name}", which is not a check or task in this policy. ${suggestName(name, known)}`,
      ),
  };
}

function selectableNames(item: Rule | Task): string[] {
  const [name, id] = "check" in item ? [item.check, item.options.id] : [item.name, item.id];
  return [name, ...(id ?? [])];
}
