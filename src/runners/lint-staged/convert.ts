// Works out which commands a call of lint-staged or nano-staged would run, and on which files.
import type { Project } from "../../project/project.js";
import { parentFolder, foldersAbove } from "../../text/paths.js";
import type { Pattern } from "../../text/path-patterns.js";
import { withoutUndefined, taskNameForCommand, Unsupported, type Settings } from "../conversion.js";
import type { LintStagedCall } from "./call.js";
import { filesMark, toShellLine, type LintStagedRule } from "./commands.js";
import { folderGlob, nanoStagedSelection, lintStagedSelection } from "./globs.js";

export interface StagedConfig {
  path: string;
  rules: LintStagedRule[];
}

/** A command that will become a task. `earlier` is the command that it waits for. */
export interface DraftTask {
  name: string;
  settings: Settings;
  earlier?: DraftTask;
}

/** The configs that this call reads, in the order in which they claim files. */
export function selectConfigs(call: LintStagedCall, paths: string[]): string[] {
  if (call.config !== undefined) return [call.config];
  const nearest = foldersAbove(`${call.folder}.`).findLast((folder) =>
    paths.some((path) => parentFolder(path) === folder),
  );
  const own = paths.filter((path) => parentFolder(path) === nearest);
  if (call.tool === "nano-staged") return own.slice(0, 1);
  const pathDepth = (path: string): number => path.split("/").length;
  return paths
    .filter((path) => own.includes(path) || path.startsWith(call.folder))
    .sort((left, right) => pathDepth(right) - pathDepth(left) || left.localeCompare(right, "en"));
}

/**
 * The commands that the call would run. Throws Unsupported if only the tool itself can run them.
 */
export function convertCall(
  call: LintStagedCall,
  configs: StagedConfig[],
  project: Project,
): DraftTask[] {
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
      ...(folder.startsWith(scope) ? [] : [`!${folderGlob(scope)}`]),
      ...claimed.filter((other) => other.startsWith(scope)).map(folderGlob),
    ];
    claimed.push(scope);
    return rules.map((rule) => convertRule(rule, call, folder, exclude, project));
  });
  const drafts = byConfig.reverse().flat(2);
  if (call.isSerial)
    for (const [index, draft] of drafts.entries()) draft.earlier = drafts[index - 1];
  return drafts;
}

function convertRule(
  { glob, commands, ignored = [] }: LintStagedRule,
  call: LintStagedCall,
  folder: string,
  outside: Pattern[],
  project: Project,
): DraftTask[] {
  const selection =
    call.tool === "nano-staged" ? nanoStagedSelection(glob) : lintStagedSelection(glob, folder);
  const exclude = [
    ...outside,
    ...selection.exclude,
    ...ignored.flatMap((ignoredGlob) => lintStagedSelection(ignoredGlob, folder).files),
  ];
  const drafts: DraftTask[] = [];
  for (const command of commands) {
    // `git add` is not needed, since `fix` stages the changes.
    if (command.text.replace(filesMark, "").trim() === "git add") continue;
    const settings = withoutUndefined({
      run: toShellLine(command, call, folder, project),
      files: selection.files,
      exclude: exclude.length > 0 ? exclude : undefined,
      cwd: folder.slice(0, -1) || undefined,
      // lint-staged stages whatever any command changes.
      fix: call.failsOnChanges ? undefined : true,
    });
    drafts.push({ name: taskNameForCommand(command.text), settings, earlier: drafts.at(-1) });
  }
  return drafts;
}
