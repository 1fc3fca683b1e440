// Converts the hooks of a lefthook config into tasks, and keeps the order in which their jobs run.
import { isDeepStrictEqual } from "node:util";
import { hookInfo, isTaskHook } from "../../git/hooks.js";
import type { Project } from "../../project/project.js";
import { isRecord } from "../../system/collections.js";
import { readList, readMapping, type KeyPath } from "../../text/config-values.js";
import { addTask, taskNameForCommand, Unsupported, type Conversion } from "../conversion.js";
import { Untranslatable } from "../python-expression.js";
import { jobCommand } from "./command.js";
import { listJobs, toText, type Job } from "./jobs.js";
import type { Mapping } from "./merge.js";
import { parseLefthookCall, reinstallsLefthook } from "./lefthook-calls.js";
import type { JobScope } from "./scope.js";
import { jobFileSelection } from "./selection.js";
import { jobTaskSettings } from "./task.js";

/** The tasks that must have passed (`after`) or just ended (`follows`) before a job starts. */
interface Predecessors {
  after: string[];
  follows: string[];
}

/** The names of the tasks that a job became. `last` has those that none of the others waits for. */
interface AddedTasks {
  all: string[];
  last: string[];
}

const noTasks: AddedTasks = { all: [], last: [] };

export function convertLefthook(conversion: Conversion, config: Mapping, project: Project): void {
  function note(sentence: string): void {
    if (!conversion.notes.includes(sentence)) conversion.notes.push(sentence);
  }
  if ([config.remotes ?? config.remote ?? []].flat().length > 0)
    conversion.omitted.push("lefthook's remotes: the configs in other repositories were not read.");
  for (const [hook, value] of Object.entries(config)) {
    if (!isRecord(value) || hook === "templates" || listJobs(value, [hook]).length === 0) continue;
    const scope = { project, config, hook, section: hook, levels: [], note };
    if (isTaskHook(hook)) addSection(conversion, scope, { after: [], follows: [] });
    else if (!hookInfo(hook))
      note(
        `${hook} is no git hook. To go on using \`lefthook run ${hook}\` by hand, keep lefthook.`,
      );
    else if (value.skip !== true && !repeatsPreCommit(scope, value))
      conversion.omitted.push(`${hook}: stagegate runs no tasks at this hook.`);
  }
}

/** Whether a pre-merge-commit hook only repeats pre-commit, whose tasks run at a merge anyway. */
function repeatsPreCommit({ hook, config, project }: JobScope, container: Mapping): boolean {
  const callsPreCommit = ({ options }: Job): boolean => {
    const call = parseLefthookCall(toText(options.run) ?? "", project);
    return typeof call === "object" && call.section === "pre-commit";
  };
  return (
    hook === "pre-merge-commit" &&
    (isDeepStrictEqual(container, config["pre-commit"]) ||
      listJobs(container, [hook]).every(callsPreCommit))
  );
}

/** Adds the `setup` commands and the jobs under one top-level key of the config. */
function addSection(
  conversion: Conversion,
  outer: JobScope,
  predecessors: Predecessors,
): AddedTasks {
  const at = [outer.section];
  const container = readMapping(outer.config[outer.section], at);
  const scope = { ...outer, levels: [container] };
  let { follows } = predecessors;
  for (const step of readList(container.setup ?? [], [...at, "setup"], readMapping)) {
    const job = { run: step.run, name: "setup" };
    const before = conversion.tasks.length;
    const { last } = addJob(conversion, { options: job, at }, scope, { ...predecessors, follows });
    // A setup command runs no matter which files changed, and lefthook continues if it fails.
    for (const { settings } of conversion.tasks.slice(before)) {
      settings.level ??= "warn";
      if (!String(settings.run).includes("{files}")) settings.always = true;
    }
    if (last.length > 0) follows = last;
  }
  return addJobs(conversion, container, at, scope, { ...predecessors, follows });
}

function addJobs(
  conversion: Conversion,
  container: Mapping,
  at: KeyPath,
  scope: JobScope,
  start: Predecessors,
): AddedTasks {
  let [predecessors, total] = [start, noTasks];
  for (const job of listJobs(container, at)) {
    const { all, last } = addJob(conversion, job, scope, predecessors);
    if (all.length === 0) continue;
    const isParallel = container.parallel === true;
    total = { all: [...total.all, ...all], last: isParallel ? [...total.last, ...last] : last };
    if (isParallel) continue;
    predecessors =
      container.piped === true ? { after: all, follows: [] } : { ...predecessors, follows: last };
  }
  return total;
}

function addJob(
  conversion: Conversion,
  { options, at }: Job,
  outer: JobScope,
  predecessors: Predecessors,
): AddedTasks {
  const scope = { ...outer, levels: [...outer.levels, options] };
  if (isRecord(options.group))
    return addJobs(conversion, options.group, [...at, "group"], scope, predecessors);
  const text = toText(options.script) ?? toText(options.run);
  // A job without a command is an override of a job that the config does not have.
  if (text === undefined) return noTasks;
  const name = toText(options.name) ?? taskNameForCommand(text);
  try {
    const command = jobCommand(options, name, scope);
    const called = addCalledSection(conversion, command, scope, predecessors);
    if (called) return called;
    const waits = Object.entries({ ...predecessors }).filter(([, names]) => names.length > 0);
    const settings = {
      ...jobTaskSettings(options, name, command, scope),
      ...Object.fromEntries(waits),
    };
    const added = [addTask(conversion, name, { settings })];
    return settings.level === "off" ? noTasks : { all: added, last: added };
  } catch (error) {
    if (!(error instanceof Unsupported || error instanceof Untranslatable)) throw error;
    if (!scope.levels.some(({ skip }) => skip === true))
      conversion.omitted.push(`${name} (${scope.hook}): ${error.message}.`);
    return noTasks;
  }
}

/**
 * If the command is `lefthook run NAME`, adds the jobs of that section. `lefthook install` adds
 * nothing. Returns undefined for a command that has to become a task itself.
 */
function addCalledSection(
  conversion: Conversion,
  command: string,
  scope: JobScope,
  predecessors: Predecessors,
): AddedTasks | undefined {
  const call = parseLefthookCall(command, scope.project);
  if (call === "install") {
    scope.note("`lefthook install` is left out, since it would put lefthook's hooks back.");
    return noTasks;
  }
  if (call && isRecord(scope.config[call.section]) && !isWithin(scope, call.section)) {
    const caller = { ...call, scope, selection: jobFileSelection("", false, scope) };
    return addSection(conversion, { ...scope, section: call.section, caller }, predecessors);
  }
  if (reinstallsLefthook(command))
    throw new Unsupported("it starts lefthook, which would put its own hooks back");
  if (/(^|[\s/])lefthook (run|validate|dump)/.test(command))
    scope.note("A task still starts lefthook, so keep it and its config.");
  return undefined;
}

/** Whether this job is in the section, or is called from it. Calling it again would be a loop. */
function isWithin({ section, caller }: JobScope, wanted: string): boolean {
  return section === wanted || (caller !== undefined && isWithin(caller.scope, wanted));
}
