// Converts a plain hook script, such as one of husky's, into tasks.
import { isDeepStrictEqual } from "node:util";
import { hookInfo, isEventHook } from "../../git/hooks.js";
import type { Project } from "../../project/project.js";
import { followScripts } from "../../shell/follow-scripts.js";
import { quote } from "../../shell/quote.js";
import { parentFolder } from "../../text/paths.js";
import { addTask, taskNameForCommand, type Conversion, type Settings } from "../conversion.js";
import { runsWholeConfig } from "../pre-commit/call.js";
import { defaultPreCommitConfig } from "../pre-commit/runner.js";
import { cleanScript, withoutTerminal } from "./clean.js";
import type { HookScript } from "./read.js";
import { splitIntoSteps, type ScriptStep } from "./steps.js";

/** Matches commands that probably change or stage files. */
const writingCommand =
  /--(fix|write|apply)\b|\b(format|fmt|pretty-quick)\b(?!.*check)|:fix\b|\bgit (add|update-index)\b/;

/** Adds a script's commands as tasks, each of which waits for the one before. */
export function convertScript(conversion: Conversion, script: HookScript, project: Project): void {
  const { hook, source } = script;
  const steps = scriptSteps(script, project);
  if (steps?.length === 0) return;
  if (!hookInfo(hook)?.use)
    return void conversion.omitted.push(`${source}: stagegate has no ${hook} hook.`);
  if (!steps)
    return void conversion.omitted.push(
      `${source}: it needs a terminal, and a ${hook} task has none.`,
    );

  const commands = !isEventHook(hook) ? steps.map(({ run }) => run).join("\n") : "";
  if (/\bgit ls-files.* (--others|-o)\b|--untracked-files(?!=no)/.test(commands))
    return void conversion.omitted.push(
      `${source}: it looks for untracked files, which a task does not see.`,
    );
  if (
    /\bgit (status (--porcelain|--short|-s)|diff(-files|-index)? (?!.*--(cached|staged)).*--(quiet|exit-code))/.test(
      commands,
    )
  )
    conversion.notes.push(
      `${source} asks git about the working tree. As a task, it sees no unstaged edits.`,
    );

  const isCommit = hook === "pre-commit" || hook === "pre-merge-commit";
  let previous: string | undefined;
  for (const step of steps) {
    const { run, cwd, env } = step;
    if (hook === "pre-merge-commit" && repeatsPreCommit(conversion, step, source)) continue;
    // The pre-commit config has already been converted into checks and tasks.
    if (runsWholeConfig(run) && project.read(defaultPreCommitConfig) !== undefined) continue;
    const settings: Settings = {
      run,
      hook: isCommit ? undefined : hook,
      always: isCommit || hook === "pre-push" || undefined,
      only: hook === "pre-merge-commit" ? ["merge"] : undefined,
      cwd: cwd.slice(0, -1) || undefined,
      env: Object.keys(env).length > 0 ? env : undefined,
      fix: (hook === "pre-commit" && writesFiles(run, cwd, project)) || undefined,
      after: previous && [previous],
    };
    previous = addTask(conversion, run.includes("\n") ? hook : taskNameForCommand(run), {
      settings,
    });
  }
}

/** The script's commands, or the whole script as one command. Undefined if it needs a terminal. */
function scriptSteps(script: HookScript, project: Project): ScriptStep[] | undefined {
  const { hook, text, source, cwd, isFile } = script;
  const firstLine = /^#!.*/.exec(text)?.[0] ?? "#!/bin/sh";
  const stops = script.stopsAtFailure || /\bsh +-\w*e/.test(firstLine);
  const whole = (run: string): ScriptStep[] => [{ run, cwd, env: {} }];
  const cleaned = cleanScript(script);
  const body = isEventHook(hook) ? cleaned : withoutTerminal(cleaned);
  if (body === undefined) return undefined;
  if (/^(\s*(#.*|true|:|exit 0)?\n)*$/.test(`${body}\n`)) return [];

  const isSh = script.stopsAtFailure || /[/ ](da)?sh\b/.test(firstLine);
  const isShell = isSh || /[/ ](ba|z|k)sh\b/.test(firstLine);
  const steps = isShell && !isEventHook(hook) ? splitIntoSteps(body, cwd, stops) : undefined;
  if (
    steps &&
    (isSh || !steps.some(({ run }) => /[[{$]|\*\*|&>/.test(run.replace(/\$[1-3@]/g, ""))))
  )
    return steps;
  // A script in another language is run from its file, which stays in the repository.
  if (!isSh && isFile) {
    // Some projects make the script executable only at install, but a task sees git's file mode.
    const interpreter = project.isExecutable(source) ? "" : `${firstLine.slice(2).trim()} `;
    return body === cleaned ? whole(`${interpreter}${quote(`./${source}`)} "$@"`) : undefined;
  }
  return whole(stops && /[\n;]/.test(body) && !/^set -\w*e/.test(body) ? `set -e\n${body}` : body);
}

/**
 * Whether a pre-merge-commit command repeats the pre-commit hook, whose tasks run at a merge too.
 */
function repeatsPreCommit(
  { tasks }: Conversion,
  { run, cwd, env }: ScriptStep,
  source: string,
): boolean {
  const folder = /^(?:\S+ )?"?(?:\.\/)?(\S*\/)pre-commit"?(?: "\$@")?$/.exec(run)?.[1];
  return (
    (folder !== undefined &&
      (folder === parentFolder(source) || /(\.git|GIT_DIR\}?)\/hooks\/$/.test(folder))) ||
    /^[^\n;&|]*dirname [^)]*\)"?\/pre-commit"?( "\$@")?$/.test(run) ||
    tasks.some(
      ({ settings }) =>
        settings.hook === undefined &&
        isDeepStrictEqual(
          [settings.run, settings.cwd ?? "", settings.env ?? {}],
          [run, cwd.slice(0, -1), env],
        ),
    )
  );
}

/**
 * Guesses whether the command changes files. If it misses one, the task reports the changed file
 * and names the key to add.
 */
function writesFiles(run: string, cwd: string, project: Project): boolean {
  return (
    writingCommand.test(run) ||
    followScripts(run, cwd, project).some(
      ({ script }) => script && writingCommand.test(script.line),
    )
  );
}
