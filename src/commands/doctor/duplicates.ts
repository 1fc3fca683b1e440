// Finds commands that run twice at one git hook: once as a task of the policy, and once more as a
// second task or from a hook that was there before stagegate.
import { join, relative } from "node:path";
import { isExecutable } from "../../checkout/programs.js";
import type { HookName } from "../../git/hooks.js";
import type { Tree } from "../../git/tree.js";
import { withoutHuskyLine } from "../../install/husky.js";
import type { HookLocation } from "../../install/location.js";
import { isHookInstalled } from "../../install/installed-hooks.js";
import { detectScriptAuthor } from "../../install/script-author.js";
import { keptHookPath } from "../../install/scripts.js";
import type { LoadedPolicy, Task } from "../../policy/types.js";
import type { Project } from "../../project/project.js";
import { followScripts } from "../../shell/follow-scripts.js";
import { StagegateError } from "../../system/errors.js";
import { readIfPresent } from "../../system/files.js";
import type { FileReader } from "../../text/package-json.js";
import { selectPaths, type Pattern } from "../../text/path-patterns.js";
import { findForeignConfigs, migrate } from "../migrate/migrate.js";
import { fail, type Diagnosis } from "./diagnosis.js";

interface DoctorContext {
  root: string;
  tree: Tree;
  loaded: LoadedPolicy;
  project: Project;
}

/** A command that the pre-existing hook runs, directly or through a runner such as lint-staged. */
interface Call {
  command: string;
  /** The file that lists the command. */
  source: string;
  files?: Pattern[];
}

const launcher =
  /^(\w+=.*|npx|pnpx|bunx|npm|pnpm|yarn|bun|uv|poetry|exec|run|run-script|sh|bash|-.*)$/;
const shellBuiltin = /^(cd|set|unset|exit|export|true|test|[:.[])$/;
const filesPlaceholder = /^(\{\w*files\}|\$[@*1]|\.|--)$/;

export async function diagnoseDuplicates(
  context: DoctorContext,
  location: HookLocation,
  hooks: HookName[],
): Promise<Diagnosis[]> {
  const { tree, loaded, project } = context;
  const { tasks } = loaded.policy;

  const diagnoses = tasks.flatMap(diagnoseDuplicateTask);
  for (const hook of hooks.filter((name) => isHookInstalled(location, name))) {
    const calls = await findHookCalls(context, location, hook);
    for (const { source } of calls.filter(({ command }) => isStagegateCall(command, hook))) {
      const text = `stagegate runs twice at ${hook}: ${source} calls it too`;
      diagnoses.push(fail(text, `Remove that call from ${source}.`));
    }
    for (const task of tasks.filter((candidate) => candidate.hook === hook)) {
      const matches = commandsIn(task.run, project).map((command) =>
        calls.find((call) => call.command === command && shareFiles(tree, task, call)),
      );
      const source = matches.every(Boolean) ? matches[0]?.source : undefined;
      if (!source) continue;
      const text = `${task.name} runs twice at ${hook}: as a task, and from ${source}`;
      diagnoses.push(fail(text, `Remove it from ${source}, or from the policy.`));
    }
  }
  return diagnoses;
}

function diagnoseDuplicateTask(task: Task, index: number, tasks: Task[]): Diagnosis[] {
  // The comparison includes a task's order: a task that waits for another may be a deliberate
  // second pass.
  const identify = (candidate: Task): string => JSON.stringify({ ...candidate, name: "", id: [] });
  const duplicate = tasks.slice(0, index).find((other) => identify(other) === identify(task));
  if (!duplicate || task.delegated) return [];
  return [
    fail(`${task.name} runs twice: ${duplicate.name} is the same task`, "Remove one of them."),
  ];
}

function isStagegateCall(command: string, hook: HookName): boolean {
  const checksSomethingElse = / --(all|from|config|message)\b/.test(command);
  const call = hook === "pre-commit" ? /^stagegate (hook|check|fix)\b/ : /^stagegate hook\b/;
  return call.test(command) && !checksSomethingElse;
}

function shareFiles(tree: Tree, task: Task, { files }: Call): boolean {
  if (!files || !task.files) return true;
  return selectPaths(selectPaths([...tree.below("")], { files }), { files: task.files }).length > 0;
}

async function findHookCalls(
  context: DoctorContext,
  location: HookLocation,
  hook: HookName,
): Promise<Call[]> {
  const { root } = context;
  const own = join(location.folder, hook);
  const kept = keptHookPath(location.folder, hook);
  // pre-commit may also hold the hook's own path, and call stagegate's script from there.
  const paths = location.kind === "husky" ? [own] : [own, kept].filter(isExecutable);
  const calls = paths.flatMap((path): Call[] => {
    const [runner, source] = [detectScriptAuthor(path), relative(root, path)];
    if (runner === "pre-commit" && context.loaded.replacesPreCommit?.includes(hook) && path === own)
      return [];
    if (runner === "pre-commit" || runner === "lefthook") return [{ command: runner, source }];
    if (path === own && location.kind !== "husky") return [];
    const script = withoutHuskyLine(readIfPresent(path)?.toString() ?? "");
    return commandsIn(script, context.project).map((command) => ({ command, source }));
  });
  const opened = new Set<string>();
  // `calls` grows during this loop, since lefthook may start lint-staged.
  for (const { command } of calls) {
    const tool = /^(lint-staged|lefthook|pre-commit)( |$)/.exec(
      command.replace(/^prek\b/, "pre-commit"),
    )?.[1];
    if (!tool || opened.has(tool)) continue;
    opened.add(tool);
    calls.push(...(await findCallsInConfigs(context, tool, hook)));
  }
  return calls;
}

async function findCallsInConfigs(
  { root, tree, project }: DoctorContext,
  tool: string,
  hook: string,
): Promise<Call[]> {
  const calls: Call[] = [];
  for (const config of findForeignConfigs(root, tree).filter((found) => found.tool === tool)) {
    const migration = await migrate(root, [config]).catch((error: unknown) => {
      // The tool itself reports a config that it cannot read.
      if (!(error instanceof StagegateError)) throw error;
    });
    for (const { settings } of migration?.conversion.tasks ?? []) {
      const isAtHook = tool === "lint-staged" || (settings.hook ?? "pre-commit") === hook;
      if (!isAtHook || typeof settings.run !== "string") continue;
      const files = settings.files ? ([settings.files].flat() as Pattern[]) : undefined;
      for (const command of commandsIn(settings.run, project))
        calls.push({ command, source: config.path, files });
    }
  }
  return calls;
}

/** The commands that a script ends up running, each without its launcher and its list of files. */
function commandsIn(text: string, project: FileReader): string[] {
  return followScripts(text, "", project).flatMap(({ words, script }) => {
    const start = words.findIndex((word) => !launcher.test(word));
    const [program, ...rest] = start < 0 ? [] : words.slice(start);
    if (script || program === undefined || shellBuiltin.test(program)) return [];
    return [
      program.replace(/^(.*node_modules\/\.bin|\.)\//, ""),
      ...rest.filter((word) => !filesPlaceholder.test(word)),
    ].join(" ");
  });
}
