// Copies the options of a project's own call of a tool into the task that `init` writes, so that the
// task fails where that call does. Every option is kept, except those known to choose files or output.
import { quote } from "../../shell/quote.js";
import { isAtOrBelow } from "../../text/paths.js";
import type { ToolUsage } from "../types.js";
import { callsIn, nearestCalls } from "./detect.js";

/** Each list holds option names, separated by spaces. */
export interface OptionRules {
  /** The words that may follow the program, such as `check`. Calls with another one are passed over. */
  commands?: RegExp;
  /** Whether the call with these arguments does another job, and is to be passed over. */
  isOtherCall?(words: string[]): boolean;
  /** Options without a value that choose files or output, or that the task sets itself. */
  dropped: string;
  /** Such options that take a value. */
  droppedWithValue?: string;
  /** Options whose value is a path or a glob, which would otherwise be taken for a file to check. */
  withPath?: string;
}

// A variable of a Makefile or a workflow, or a redirection.
const notLiteral = /[$`<>]|\{\{|^\{\w+\}$|^\\$/;
const strict = /warnings|strict/;
// With these, a call may find less than one without options.
const lenient = /--(quiet|skipLibCheck|ignore-missing)|(-p|--project) (?!\.\/?(,|$))/;
const informational = /^(--(version|help|watch|init)|-[hV])$/;

export function keepOptions(usage: ToolUsage, program: string, rules: OptionRules): string[] {
  const own = callsIn(usage.project, usage.folder, program);
  // A path is relative to the folder of the call.
  const isHere = own.length > 0;
  const calls = (isHere ? own : nearestCalls(usage, program))
    .filter((words) => !words.some((word) => informational.test(word)))
    .filter((words) => !rules.isOtherCall?.(words))
    .filter(([first = ""]) => rules.commands?.test(first) ?? true);
  // A call that fixes is often more lenient than the one that checks.
  const checking = calls.filter((words) => !words.some((word) => /^--(fix|write)$/.test(word)));
  const lists = (checking.length > 0 ? checking : calls).map((words) =>
    selectOptions(usage, words.slice(rules.commands ? 1 : 0), rules, isHere),
  );
  const rank = (options: string[]): number =>
    strict.test(options.join()) ? 0 : lenient.test(options.join()) ? 3 : options.length > 0 ? 1 : 2;
  return lists.toSorted((left, right) => rank(left) - rank(right))[0] ?? [];
}

function selectOptions(
  usage: ToolUsage,
  words: string[],
  rules: OptionRules,
  isHere: boolean,
): string[] {
  const isListed = (list: string | undefined, name: string): boolean =>
    ` ${list} `.includes(` ${name} `);
  const kept: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const [word = "", next = "-"] = words.slice(at);
    const [name = ""] = word.split("=");
    if (!/^--?\w/.test(word) || isListed(rules.dropped, name)) continue;
    const [isDropped, hasPath] = [rules.droppedWithValue, rules.withPath].map((list) =>
      isListed(list, name),
    );
    // A variable stands for the files, unless the call names those elsewhere.
    const isValue = notLiteral.test(next)
      ? next.startsWith("$") &&
        words.some((other) => !notLiteral.test(other) && isTarget(usage, other))
      : !isTarget(usage, next);
    const isLimit = name === "--max-warnings";
    const hasValue =
      name === word && !next.startsWith("-") && (isDropped || hasPath || isLimit || isValue);
    // The task sees only some of the files, so it cannot count the project's warnings.
    if (isLimit) kept.push("--max-warnings 0");
    const option = hasValue ? [word, next] : [word];
    at += option.length - 1;
    // The tool reads its own ignore file anyway, and .gitignore covers nothing that is committed.
    const isNeedless =
      /^--ignore-path.(\.\w+ignore|.*\.gitignore)$/.test(option.join(" ")) &&
      !words
        .slice(at + 1)
        .concat(kept)
        .some((other) => other.startsWith(name));
    if (
      isDropped ||
      isLimit ||
      (hasPath && !isHere) ||
      isNeedless ||
      option.some((part) => notLiteral.test(part))
    )
      continue;
    kept.push(option.map((part) => (/^[\w,./=-]+$/.test(part) ? part : quote(part))).join(" "));
  }
  return kept;
}

function isTarget({ project, folder }: ToolUsage, word: string): boolean {
  if (/^\.\.?(\/|$)|\*|\/$/.test(word)) return true;
  return [...project.paths, ...project.thirdParty, ...project.ignored].some((path) =>
    [folder + word, word].some((target) => isAtOrBelow(path, target)),
  );
}
