// Works out which commands a call of lint-staged or nano-staged would run, and on which files.
import type { Project } from "../../project/project.js";
import { parentFolder, foldersAbove } from "../../text/names.js";
import type { Pattern } from "../../text/patterns.js";
import { compact, nameOfCommand, Unsupported, type Settings } from "../conversion.js";
import type { Call } from "./call.js";
import { filesMark, lineOf, type Rule } from "./commands.js";
import { inFolder, nanoSelectionOf, selectionOf } from "./globs.js";

export interface StagedConfig {
  path: string;
  rules: Rule[];
}

/** A command that will become a task. `earlier` is the command that it waits for. */
export interface Step {
  name: string;
  settings: Settings;
  earlier?: Step;
}

/** The configs that this call reads, in the order in which they claim files. */
export function configsOf(call: Call, paths: string[]): string[] {
  if (call.config !== undefined) return [call.config];
  const nearest = foldersAbove(`${call.folder}.`).findLast((folder) =>
    paths.some((path) => parentFolder(path) === folder),
  );
  const own = paths.filter((path) => parentFolder(path) === nearest);
  if (call.tool === "nano-staged") return own.slice(0, 1);
  const depthOf = (path: string): number => path.split("/").length;
  return paths
    .filter((path) => own.includes(path) || path.startsWith(call.folder))
    .sort((left, right) => depthOf(right) - depthOf(left) || left.localeCompare(right, "en"));
}

/**
 * The commands that the call would run. Throws Unsupported if only the tool itself can run them.
 */
export function convertCall(call: Call, configs: StagedConfig[], project: Project): Step[] {
  if (call.tool === "nano-staged" && call.folder !== "")
    throw new Unsupported("it is started in a subfolder");
  const claimed: string[] = [];
  const byConfig = configs.map(({ path, rules }) => {
    const takesAll = call.config !== undefined || rules.some(({ glob }) => glob.startsWith(".."));
    const scope = takesAll ? "" : parentFolder(path);
    // Each file goes to one config only.
    if (claimed.some((other) => scope.startsWith(other))) return [];
    // With a single config, commands run where lint-staged was started, wherever the config is.
    const folder = configs.length > 1 && !call.isFolderFixed ? parentFolder(path) : call.folder;
    const exclude = [
      ...(folder.startsWith(scope) ? [] : [`!${inFolder(scope)}`]),
      ...claimed.filter((other) => other.startsWith(scope)).map(inFolder),
    ];
    claimed.push(scope);
    return rules.map((rule) => stepsOf(rule, call, folder, exclude, project));
  });
  const steps = byConfig.reverse().flat(2);
  if (call.isSerial) for (const [index, step] of steps.entries()) step.earlier = steps[index - 1];
  return steps;
}

function stepsOf(
  { glob, commands, ignored = [] }: Rule,
  call: Call,
  folder: string,
  outside: Pattern[],
  project: Project,
): Step[] {
  const selection = call.tool === "nano-staged" ? nanoSelectionOf(glob) : selectionOf(glob, folder);
  const exclude = [
    ...outside,
    ...selection.exclude,
    ...ignored.flatMap((one) => selectionOf(one, folder).files),
  ];
  const steps: Step[] = [];
  for (const command of commands) {
    // `git add` is not needed, since `fix` stages the changes.
    if (command.text.replace(filesMark, "").trim() === "git add") continue;
    const settings = compact({
      run: lineOf(command, call, folder, project),
      files: selection.files,
      exclude: exclude.length > 0 ? exclude : undefined,
      cwd: folder.slice(0, -1) || undefined,
      // lint-staged stages whatever any command changes.
      fix: call.failsOnChanges ? undefined : true,
    });
    steps.push({ name: nameOfCommand(command.text), settings, earlier: steps.at(-1) });
  }
  return steps;
}
