import { checkIds } from "../checks/registry.js";
import { unique } from "../collections.js";
import { StagegateError } from "../errors.js";
import type { Policy, Rule, Task } from "../policy/types.js";
import { suggest } from "../text/suggest.js";

export interface Choice {
  only?: string[];
  skip?: string[];
  /** The value of `SKIP`. Other tools read it too, so a name unknown here is no error. */
  skipVariable?: string;
}

export interface Chosen {
  policy: Policy;
  skipped: string[];
  notices: string[];
}

export function splitNames(lists: string[]): string[] {
  return lists.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean);
}

/** Narrows a policy to what was asked for. */
export function choose(
  policy: Policy,
  { only = [], skip = [], skipVariable = "" }: Choice,
): Chosen {
  const items = [...policy.rules, ...policy.tasks];
  const inPolicy = unique(items.flatMap(namesOf));
  const known = unique([...inPolicy, ...checkIds]);
  for (const name of [...only, ...skip]) {
    if (known.includes(name)) continue;
    throw new StagegateError(`there is no check or task "${name}"`, suggest(name, known));
  }
  const unused = only.find((name) => !inPolicy.includes(name));
  if (unused) {
    throw new StagegateError(
      `the policy does not turn on "${unused}"`,
      `Add it under checks in the policy. To see how: stagegate explain ${unused}`,
    );
  }
  const fromVariable = splitNames([skipVariable]);
  const unwanted = [...skip, ...fromVariable];
  const isWanted = (item: Rule | Task): boolean =>
    !namesOf(item).some((name) => unwanted.includes(name)) &&
    (only.length === 0 || namesOf(item).some((name) => only.includes(name)));
  const dropped = items.filter((item) => !isWanted(item));
  return {
    policy: {
      ...policy,
      rules: policy.rules.filter(isWanted),
      tasks: policy.tasks.filter(isWanted),
    },
    skipped: unique(dropped.map((item) => namesOf(item).at(-1) ?? "")),
    notices: fromVariable
      .filter((name) => !known.includes(name))
      .map(
        (name) => `SKIP names "${name}", which is no check or task here. ${suggest(name, known)}`,
      ),
  };
}

function namesOf(item: Rule | Task): string[] {
  const [name, id] = "check" in item ? [item.check, item.options.id] : [item.name, item.id];
  return id ? [name, id] : [name];
}
