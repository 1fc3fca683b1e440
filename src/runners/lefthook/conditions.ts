// Converts lefthook's `skip` and `only` conditions into those of a task.
import { joinWords } from "../../shell/quote.js";
import { isRecord } from "../../system/collections.js";
import type { Settings } from "../conversion.js";
import { globToExpression } from "../glob-expression.js";
import type { Mapping } from "./merge.js";

type Condition = string | { branch: string } | { run: string };

/** For each git state that lefthook can name, a shell command that succeeds in that state. */
const stateTests = new Map([
  ["merge", "git rev-parse -q --verify MERGE_HEAD"],
  [
    "rebase",
    'test -d "$(git rev-parse --git-path rebase-merge)" || test -d "$(git rev-parse --git-path rebase-apply)"',
  ],
  ["merge-commit", "git rev-parse -q --verify 'HEAD^2'"],
]);

/** Combines the conditions of a job, its groups and its hook into `skip`, `only` and `level`. */
export function convertConditions(levels: Mapping[]): Settings {
  const onlyLists = levels
    .filter(({ only }) => only !== undefined && only !== null && only !== true)
    .map(({ only }) => readConditions(only));
  if (levels.some(({ skip }) => skip === true) || onlyLists.some(({ length }) => length === 0))
    return { level: "off" };
  const [only, ...further] = onlyLists;
  const skip = [
    ...levels.flatMap((level) => readConditions(level.skip)),
    // A task has one `only` list, so each further list is negated and added to `skip`.
    ...further.map((list) => ({ run: `! ${inSubshell(list.map(toShellTest).join(" || "))}` })),
  ];
  return { skip: skip.length > 0 ? skip : undefined, only };
}

/** Unknown conditions are ignored, as lefthook ignores them. */
function readConditions(value: unknown): Condition[] {
  const items: unknown[] = Array.isArray(value) ? value : typeof value === "string" ? [value] : [];
  return items.flatMap((item): Condition[] => {
    if (!isRecord(item)) return typeof item === "string" && stateTests.has(item) ? [item] : [];
    return [
      ...(typeof item.ref === "string" ? [branchCondition(item.ref)] : []),
      ...(typeof item.run === "string" && item.run.trim() ? [runCondition(item.run.trim())] : []),
    ];
  });
}

/** In a `ref`, `*` matches a slash too. */
function branchCondition(glob: string): Condition {
  if (/^[\w./-]+$/.test(glob)) return { branch: glob };
  if (/^[\w./-]+\/\*+$/.test(glob)) return { branch: glob.replace(/\*+$/, "**") };
  return { run: branchTest(glob) };
}

/**
 * lefthook treats a missing program as false, but in a task's condition it would stop the commit.
 * `|| false` keeps lefthook's meaning.
 */
function runCondition(run: string): Condition {
  return {
    run: /^(!|\[|test|git|grep) [^\n;&|]*$/.test(run) ? run : `${inSubshell(run)} || false`,
  };
}

function toShellTest(condition: Condition): string {
  if (typeof condition === "string") return stateTests.get(condition) ?? "false";
  return "run" in condition ? inSubshell(condition.run) : branchTest(condition.branch);
}

function branchTest(glob: string): string {
  return `git branch --show-current | ${joinWords(["grep", "-Eqe", globToExpression(glob, "flat")])}`;
}

/** Wraps shell text in a subshell, so that it is one command even if it ends in a comment. */
export function inSubshell(text: string): string {
  return /[#\n]/.test(text) ? `(\n${text}\n)` : `( ${text} )`;
}
