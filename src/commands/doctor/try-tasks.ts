// `stagegate doctor --tasks`: runs the tasks, and says what each one that fails needs.
import { isEventHook } from "../../git/hooks.js";
import type { WorkingSession } from "../../git/session.js";
import { dependencySnippet } from "../../policy/snippets.js";
import type { LoadedPolicy, Policy, Task } from "../../policy/types.js";
import { withProgress, type Display } from "../../report/progress.js";
import { painter, stdout, writeLines } from "../../report/terminal.js";
import { pathspec } from "../../shell/quote.js";
import { stagedSnapshot } from "../../snapshot/staged.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { gitVariablePrefix } from "../../system/program-name.js";
import { filterByConditions } from "../../tasks/plan/conditions.js";
import { toPolicyEntry } from "../../tasks/trial/attempt.js";
import type { Need } from "../../tasks/trial/hand-written.js";
import { createTrial, planForTrial, type TrialResult } from "../../tasks/trial/trial.js";
import { taskNames, usesBaseline } from "../../tasks/types.js";
import { suggestName } from "../../text/suggest.js";
import { listSome, plural } from "../../text/units.js";
import { fail, ok, warn, type Diagnosis } from "./diagnosis.js";
import { diagnosisLines } from "./print.js";

const maxOutputLines = 15;

export interface TaskTrials {
  diagnoses: Diagnosis[];
  /** The entries that the policy's lists lack. */
  copy: string[];
  link: string[];
}

/** Tries the named tasks, or else all of them. Each diagnosis is printed as soon as it is known. */
export function tryTasks(
  session: WorkingSession,
  { policy }: LoadedPolicy,
  names: string[],
): Promise<TaskTrials> {
  return withProgress((display) => tryEach(session, policy, names, display));
}

async function tryEach(
  session: WorkingSession,
  policy: Policy,
  names: string[],
  progress: Display,
): Promise<TaskTrials> {
  const wanted = selectTasks(policy.tasks, names);
  // A task is tried on the staged change if it has work there, since that is what has failed.
  const staged = await planForTrial(session, policy, (await stagedSnapshot(session)).snapshot);
  const idle = policy.tasks.filter(({ name }) => !taskNames(staged).includes(name));
  const whole = await planForTrial(
    session,
    { ...policy, tasks: idle },
    (await stagedSnapshot(session, [])).snapshot,
  );
  const plannedTasks = [...staged, ...whole];
  const due =
    names.length > 0 ? plannedTasks : await filterByConditions(session.repository, plannedTasks);
  const tryTask = createTrial({ session, policy, plannedTasks, progress }, { triesOrder: true });

  const result: TaskTrials = { diagnoses: [], copy: [], link: [] };
  for (const task of wanted) {
    const trial = taskNames(due).includes(task.name) ? await tryTask(task.name) : undefined;
    const diagnosis = trial
      ? describeTrial(task, trial, session.repository.root)
      : ok(`${task.name} was not tried: ${whyNotTried(task, taskNames(plannedTasks))}`);
    for (const { way, name } of trial?.needs ?? [])
      if (way === "copy" || way === "link")
        result[way] = unique([...result[way], toPolicyEntry(name)]);
    result.diagnoses.push(diagnosis);
    progress.printAbove(() => writeLines(stdout, diagnosisLines(diagnosis, painter(stdout))));
  }
  return result;
}

/** The lines to paste. A list in the policy replaces an inherited one, so they repeat its entries. */
export function policyLines(trials: TaskTrials, { policy, file }: LoadedPolicy): string[] {
  return unique(
    (["copy", "link"] as const).flatMap((key) =>
      trials[key].length > 0 ? dependencySnippet(key, [...policy[key], ...trials[key]], file) : [],
    ),
  );
}

function selectTasks(tasks: Task[], names: string[]): Task[] {
  const isNamed = (task: Task, name: string): boolean =>
    [task.name, ...(task.id ?? [])].includes(name);
  const unknown = names.find((name) => !tasks.some((task) => isNamed(task, name)));
  if (unknown !== undefined)
    throw new StagegateError(
      `there is no task "${unknown}"`,
      tasks.length > 0
        ? suggestName(
            unknown,
            tasks.map(({ name }) => name),
          )
        : "The policy has no tasks.",
    );
  return tasks.filter((task) => names.length === 0 || names.some((name) => isNamed(task, name)));
}

function whyNotTried(task: Task, planned: string[]): string {
  if (task.in === "worktree" || isEventHook(task.hook)) return "it runs in your working tree";
  return planned.includes(task.name) ? "its conditions skip it here" : "it matches no staged file";
}

function describeTrial(task: Task, trial: TrialResult, root: string): Diagnosis {
  const { name } = task;
  const { errors, needs, runs, isUnsteady, notTried, failed } = trial;
  if (isUnsteady)
    return warn(
      `${name} has both passed and failed on the same files, so trying cannot explain it`,
    );
  const hasOldErrors = errors > 0 && errors < Infinity;
  if (needs.length > 0) {
    const given = `with ${listSome(needs.map(describeNeed))} (found in ${plural(runs, "run")})`;
    return fail(
      hasOldErrors
        ? `${name} has more errors in the checkout than by hand, but only its ${plural(errors, "error")} ${given}`
        : `${name} fails in the checkout, but passes ${given}`,
      needs.flatMap((need) => adviceFor(name, need, root)).join("\n") || undefined,
    );
  }
  if (errors === 0)
    return ok(runs === 1 ? `${name} passes` : `${name} passes, now that the checkout is made anew`);
  if (hasOldErrors && usesBaseline(task))
    return ok(`${name} runs, and finds ${plural(errors, "error")}, as it does by hand`);
  const lines = failed?.parsed
    ? failed.parsed.diagnostics.map(
        ({ path, line, message }) => `${[path, line].filter(Boolean).join(":")}: ${message}`,
      )
    : (failed?.output ?? "").split("\n");
  const untried = notTried.length > 0 ? ` Too large to try: ${listSome(notTried)}` : "";
  return {
    ...fail(
      `${name} ${failed?.failure?.isCrash ? "cannot run: " : ""}${failed?.failure?.message}. With all that your working tree has, it fails too, as it would by hand.${untried}`,
    ),
    output: lines.filter(Boolean).slice(-maxOutputLines),
  };
}

function describeNeed({ kind, name }: Need): string {
  if (kind === "task") return `the task ${name} before it`;
  return kind === "edit" ? `your unstaged edits to ${name}` : name;
}

function adviceFor(task: string, { kind, name, way, rule }: Need, root: string): string[] {
  const ignoredBy =
    rule && `The rule "${rule.pattern}" at ${rule.source}:${rule.line} ignores ${name}`;
  const add = `${gitVariablePrefix(root)}git add ${rule ? "-f " : ""}-- ${pathspec(name)}`;
  if (way === "after") return [`Add this to the task ${task} in the policy:`, `after: [${name}]`];
  if (way !== "add")
    return ignoredBy
      ? [`${ignoredBy}. If a person wrote it for the project, commit it instead.`]
      : [];
  if (ignoredBy)
    return [`${ignoredBy}, but it looks hand-written. Narrow that rule, and stage it:`, add];
  return [kind === "edit" ? "Stage them:" : `Other clones would lack ${name} too. Stage it:`, add];
}
