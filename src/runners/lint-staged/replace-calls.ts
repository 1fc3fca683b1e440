// Replaces each task that calls lint-staged or nano-staged with tasks for the commands in that
// tool's config.
import type { Project } from "../../project/project.js";
import { resolveFolder } from "../../shell/package-scripts.js";
import { parentFolder } from "../../text/paths.js";
import {
  addTask,
  withoutUndefined,
  toTaskNames,
  replaceTask,
  Unsupported,
  type Conversion,
  type ConvertedTask,
  type Settings,
} from "../conversion.js";
import { parseLintStagedCall, type LintStagedCall } from "./call.js";
import { readStagedConfig } from "./configs.js";
import { selectConfigs, convertCall, type DraftTask } from "./convert.js";
import { toolsStartedBy } from "./indirect-calls.js";
import type { StagedTool } from "./runner.js";

/** The settings that the new tasks take over from the task that called the tool. */
const inherited = ["hook", "skip", "only", "level", "id", "message", "timeout", "in"];

/**
 * Replaces the calls of one tool, whose configs are at `paths`. A call that cannot be converted
 * stays a task, and gets a note.
 */
export async function convertStagedTool(
  conversion: Conversion,
  tool: StagedTool,
  paths: string[],
  project: Project,
  hasHookScripts: boolean,
): Promise<void> {
  const callers = conversion.tasks.filter(
    (task) =>
      parseTaskCall(task, project)?.tool === tool ||
      toolsStartedBy(String(task.settings.run), taskFolder(task), project).includes(tool),
  );
  if (callers.length === 0 && paths.length > 0) {
    if (hasHookScripts)
      conversion.notes.push(
        `No hook seems to call ${tool}. Its commands were converted to tasks anyway.`,
      );
    const cwd = commonFolder(paths).slice(0, -1) || undefined;
    addTask(conversion, tool, { settings: { run: tool, always: true, cwd } });
    callers.push(...conversion.tasks.slice(-1));
  }
  for (const caller of callers) {
    try {
      const call = parseTaskCall(caller, project);
      if (!call)
        throw new Unsupported(
          "its command does more than start that tool, or has an unsupported option",
        );
      if (!/^pre-(commit|push)$/.test(taskHook(caller)))
        throw new Unsupported(`it is called at ${taskHook(caller)}`);
      const chosen = selectConfigs(call, paths);
      if (chosen.length === 0) throw new Unsupported("no config for it was found");
      const configs = await Promise.all(
        chosen.map((path) => readStagedConfig(tool, path, project)),
      );
      replaceCaller(conversion, caller, call, convertCall(call, configs, project));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      if (taskHook(caller) === "pre-commit") caller.settings.fix = true;
      conversion.needsLintStaged = true;
      conversion.notes.push(
        `The task ${caller.name} still runs ${tool}, so keep it and its config: ${error.message}.`,
      );
    }
  }
}

function replaceCaller(
  conversion: Conversion,
  caller: ConvertedTask,
  call: LintStagedCall,
  drafts: DraftTask[],
): void {
  const { settings: outer } = caller;
  const isPush = taskHook(caller) === "pre-push";
  if (isPush) conversion.notes.push(`At a push, ${call.tool}'s commands now get the pushed files.`);
  if (outer.files !== undefined)
    conversion.notes.push(`${call.tool}'s commands now select files only by their own globs.`);
  const env = { ...(outer.env as Settings | undefined), ...call.env };
  const unlessEmpty = (list: string[]): string[] | undefined =>
    list.length > 0 ? list : undefined;
  replaceTask(conversion, caller, () => {
    const names = new Map<DraftTask, string>();
    for (const draft of drafts) {
      const earlier = toTaskNames(draft.earlier && names.get(draft.earlier));
      const [after, follows] = call.continuesOnError ? [[], earlier] : [earlier, []];
      const settings = withoutUndefined({
        ...draft.settings,
        ...(isPush && { fix: undefined }),
        ...Object.fromEntries(inherited.map((key) => [key, outer[key]])),
        env: Object.keys(env).length > 0 ? env : undefined,
        after: unlessEmpty([...toTaskNames(outer.after), ...after]),
        follows: unlessEmpty([...toTaskNames(outer.follows), ...follows]),
      });
      names.set(draft, addTask(conversion, draft.name, { settings }));
    }
  });
}

function parseTaskCall(task: ConvertedTask, project: Project): LintStagedCall | undefined {
  return parseLintStagedCall(String(task.settings.run), taskFolder(task), project);
}

function taskFolder({ settings: { cwd } }: ConvertedTask): string {
  return resolveFolder("", typeof cwd === "string" ? cwd : "");
}

function taskHook({ settings: { hook } }: ConvertedTask): string {
  return typeof hook === "string" ? hook : "pre-commit";
}

/**
 * When no hook calls the tool, it is assumed to run in the folder that all its configs share, or
 * else at the root.
 */
function commonFolder(paths: string[]): string {
  const [folder = "", ...others] = paths.map(parentFolder);
  return others.every((other) => other === folder) ? folder : "";
}
