// Converts the options that say which files a lefthook job gets, and which files make it run.
import { joinWords } from "../../shell/quote.js";
import { unique } from "../../system/collections.js";
import { escapeExpression } from "../../text/regex.js";
import type { Pattern } from "../../text/path-patterns.js";
import { withoutUndefined, Unsupported, type Settings } from "../conversion.js";
import { inSubshell } from "./conditions.js";
import { legacyExcludePattern, excludePattern, includePattern } from "./globs.js";
import { toTextList } from "./jobs.js";
import { fileListPlaceholder } from "./placeholders.js";
import { inheritedList, innermostValue, jobFolder, type JobScope } from "./scope.js";

/** The list of files that each hook uses by default. */
const defaultLists: Record<string, string> = {
  "pre-commit": "staged_files",
  "pre-push": "push_files",
};
const listCommands: Record<string, string> = {
  staged_files: "git diff --name-only --cached --diff-filter=ACMR",
  push_files:
    "git diff --name-only HEAD '@{push}' 2>/dev/null || git diff --name-only HEAD origin/HEAD 2>/dev/null || git ls-files",
  all_files: "git ls-files",
};
const mediaTypes = new Map([
  ["text/x-shellscript", "shell"],
  ["text/x-sh", "shell"],
  ["text/x-python", "python"],
  ["text/x-ruby", "ruby"],
  ["text/x-perl", "perl"],
  ["text/x-php", "php"],
  ["text/x-lua", "lua"],
  ["text/javascript", "javascript"],
  ["application/json", "json"],
  ["image/png", "png"],
  ["image/jpeg", "jpeg"],
]);

/** The settings that select the task's files. `line` is the job's command. */
export function jobFileSelection(line: string, isScript: boolean, scope: JobScope): Settings {
  const { hook, section, caller } = scope;
  const [list, other] = unique(Array.from(line.matchAll(fileListPlaceholder), ([, name]) => name));
  if (other) throw new Unsupported(`it has both {${list}} and {${other}}, and a task has one list`);
  const hasCommand = innermostValue(scope, "files") !== undefined && !isScript;
  const source = list ?? (hasCommand ? "files" : isScript ? undefined : defaultLists[section]);
  // lefthook looks at no files for such a job, whatever its glob says.
  if (source === undefined) return caller?.selection ?? { always: true };
  if (hook === "commit-msg") {
    if (list) throw new Unsupported(`a commit-msg task cannot be given {${list}}`);
    scope.note("At commit-msg, lefthook's `files` command is ignored: the task always runs.");
    return { always: true };
  }
  if (hasCommand && source !== "files")
    scope.note(`A command with {${source}} now runs even if its \`files\` command prints nothing.`);
  return {
    ...filterSettings(scope),
    ...fileSourceSettings(caller?.isForAllFiles ? "all_files" : source, scope),
  };
}

function fileSourceSettings(source: string, scope: JobScope): Settings {
  if (source === defaultLists[scope.hook]) return {};
  if (source !== "files") return { "files-from": listCommands[source] };
  const command = innermostValue(scope, "files");
  if (command === undefined) {
    scope.note(
      "lefthook never runs a command that has {files} but no `files`, so its task is off.",
    );
    return { level: "off" };
  }
  const root = jobFolder(scope);
  return { "files-from": root ? `${joinWords(["cd", root])} && ${inSubshell(command)}` : command };
}

function filterSettings(scope: JobScope): Settings {
  const wildcards = scope.config.glob_matcher === "doublestar" ? "folders" : "flat";
  const files = inheritedList(scope, "glob").map((glob) => includePattern(glob, wildcards));
  const root = jobFolder(scope);
  const exclude: Pattern[] = [
    ...(root && files.length > 0 ? [`!/${escapeExpression(root).replaceAll("\\.", ".")}/`] : []),
    ...scope.levels.flatMap(
      (level) =>
        legacyExcludePattern(level.exclude) ??
        toTextList(level.exclude).map((glob) => excludePattern(glob, wildcards)),
    ),
  ];
  const lists = { files, exclude, ...typeSettings(scope) };
  return withoutUndefined(
    Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
  );
}

function typeSettings(scope: JobScope): Record<string, string[]> {
  const names = inheritedList(scope, "file_types");
  const media = names.filter((name) => name.includes("/"));
  const unknown = names.find(
    (name) => name === "symlink" || (media.includes(name) && !mediaTypes.has(name)),
  );
  if (unknown) throw new Unsupported(`the file type ${unknown} has no counterpart here`);
  if (media.length > 0)
    scope.note("Types such as text/x-python are now detected from a file's name or first line.");
  return {
    types: names.filter((name) => /^(text|binary|executable)$/.test(name)),
    "types-or": unique(media.flatMap((name) => mediaTypes.get(name) ?? [])),
    "exclude-types": names.flatMap((name) => /^not (executable|symlink)$/.exec(name)?.[1] ?? []),
  };
}
