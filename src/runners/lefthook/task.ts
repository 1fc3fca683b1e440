// Builds the settings of the task for one lefthook job.
import { isEventHook } from "../../git/hooks.js";
import { unique } from "../../system/collections.js";
import { Unsupported, type Settings } from "../conversion.js";
import { promptsUser, jobEnvironment } from "./command.js";
import { convertConditions } from "./conditions.js";
import { toText, toTextList } from "./jobs.js";
import type { Mapping } from "./merge.js";
import { convertPlaceholders } from "./placeholders.js";
import { allLevels, inheritedList, jobFolder, type JobScope } from "./scope.js";
import { jobFileSelection } from "./selection.js";

/** Matches a trailing `&& git add …` that stages the job's own changes. */
const trailingGitAdd = /\s*&&\s*git (add (-- )?\{staged_files\}|update-index (--again|-g))$/;

/** The task's settings, except `after` and `follows`, which the caller adds. */
export function jobTaskSettings(
  job: Mapping,
  name: string,
  command: string,
  scope: JobScope,
): Settings {
  const { hook, levels } = scope;
  const isCommit = hook === "pre-commit";
  // `fix` replaces a trailing `git add`: it stages the changes, and can undo them too.
  const line = isCommit ? command.replace(trailingGitAdd, "") : command;
  const selection = jobFileSelection(line, job.script !== undefined, scope);
  const conditions = isExcluded(scope) ? { level: "off" } : convertConditions(allLevels(scope));
  if (job.interactive === true && conditions.level !== "off") requireNoTerminal(name, line, scope);
  const failsOnChanges = /^(always|true|1|non-ci)$/.test(toText(levels[0]?.fail_on_changes) ?? "");
  const fix = isCommit && !failsOnChanges && (job.stage_fixed === true || line !== command);
  if (
    isCommit &&
    !fix &&
    !failsOnChanges &&
    /\s--(write|fix)\b/.test(line) &&
    !/git (add|update-index)/.test(line)
  )
    scope.note(
      `${name} now blocks the commit if it changes a file. \`fix: true\` stages the change.`,
    );
  const { env, preamble } = jobEnvironment(scope);
  const run = convertPlaceholders(line, hook).trim();
  const tags = unique(inheritedList(scope, "tags").flatMap((tag) => tag.split(/[\s,]+/)));
  return {
    run: [...preamble, run].join(run.includes("\n") ? "\n" : "; "),
    hook: isCommit ? undefined : hook,
    ...selection,
    // At the other hooks, tasks run every time anyway.
    ...(!/^pre-(commit|push)$/.test(hook) && { always: undefined }),
    cwd: jobFolder(scope),
    env,
    fix: fix || undefined,
    ...conditions,
    id: tags.length > 0 ? tags : undefined,
    timeout: convertDuration(job.timeout),
    message: toText(job.fail_text),
  };
}

function isExcluded(scope: JobScope): boolean {
  const [own, ...inner] = scope.levels;
  const names = [...inheritedList(scope, "tags"), ...inner.map(({ name }) => name)];
  const isOwnExcluded = toTextList(own?.exclude_tags).some((tag) => names.includes(tag));
  return isOwnExcluded || (scope.caller !== undefined && isExcluded(scope.caller.scope));
}

function requireNoTerminal(name: string, line: string, scope: JobScope): void {
  if (isEventHook(scope.hook)) return;
  if (promptsUser(line, scope))
    throw new Unsupported(`it asks questions, and a ${scope.hook} task has no terminal`);
  scope.note(`${name} was interactive, but seems to ask nothing. It now runs without a terminal.`);
}

/** Converts a Go duration, which may have several parts as in `1m30s`, to a single unit. */
function convertDuration(value: unknown): string | undefined {
  const text = toText(value);
  const parts = [...(text ?? "").matchAll(/([\d.]+)(ms|s|m|h)/g)];
  if (parts.length < 2) return text === "0" ? undefined : text;
  const units: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600 };
  const seconds = parts.map(([, count, unit = ""]) => Number(count) * (units[unit] ?? 0));
  return `${seconds.reduce((total, part) => total + part)}s`;
}
