// Converts the options that say which files a lefthook job gets, and which files make it run.
import { joinWords } from "../../shell/quote.js";
import { unique } from "../../system/collections.js";
import { escapeExpression } from "../../text/expressions.js";
import type { Pattern } from "../../text/patterns.js";
import { compact, Unsupported, type Settings } from "../conversion.js";
import { enclosed } from "./conditions.js";
import { asOldExpression, excludedBy, includedBy } from "./globs.js";
import { textsOf } from "./jobs.js";
import { fileLists } from "./placeholders.js";
import { gathered, innermost, rootOf, type Scope } from "./scope.js";

/** The list of files that each hook uses by default. */
const ownLists: Record<string, string> = { "pre-commit": "staged_files", "pre-push": "push_files" };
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
export function selectionOf(line: string, isScript: boolean, scope: Scope): Settings {
  const { hook, section, caller } = scope;
  const [list, other] = unique(Array.from(line.matchAll(fileLists), ([, name]) => name));
  if (other) throw new Unsupported(`it has both {${list}} and {${other}}, and a task has one list`);
  const hasCommand = innermost(scope, "files") !== undefined && !isScript;
  const source = list ?? (hasCommand ? "files" : isScript ? undefined : ownLists[section]);
  // lefthook looks at no files for such a job, whatever its glob says.
  if (source === undefined) return caller?.selection ?? { always: true };
  if (hook === "commit-msg") {
    if (list) throw new Unsupported(`a commit-msg task cannot be given {${list}}`);
    scope.note(
      "At commit-msg, lefthook's `files` command is no longer asked: the task always runs.",
    );
    return { always: true };
  }
  if (hasCommand && source !== "files")
    scope.note(`A command with {${source}} now runs even if its \`files\` command prints nothing.`);
  return { ...filterOf(scope), ...sourceOf(caller?.isForAllFiles ? "all_files" : source, scope) };
}

function sourceOf(source: string, scope: Scope): Settings {
  if (source === ownLists[scope.hook]) return {};
  if (source !== "files") return { "files-from": listCommands[source] };
  const command = innermost(scope, "files");
  if (command === undefined) {
    scope.note(
      "lefthook never runs a command that has {files} but no `files`, so its task is off.",
    );
    return { level: "off" };
  }
  const root = rootOf(scope);
  return { "files-from": root ? `${joinWords(["cd", root])} && ${enclosed(command)}` : command };
}

function filterOf(scope: Scope): Settings {
  const wildcards = scope.config.glob_matcher === "doublestar" ? "folders" : "flat";
  const files = gathered(scope, "glob").map((glob) => includedBy(glob, wildcards));
  const root = rootOf(scope);
  const exclude: Pattern[] = [
    ...(root && files.length > 0 ? [`!/${escapeExpression(root).replaceAll("\\.", ".")}/`] : []),
    ...scope.levels.flatMap(
      (level) =>
        asOldExpression(level.exclude) ??
        textsOf(level.exclude).map((glob) => excludedBy(glob, wildcards)),
    ),
  ];
  const lists = { files, exclude, ...typesOf(scope) };
  return compact(Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)));
}

function typesOf(scope: Scope): Record<string, string[]> {
  const names = gathered(scope, "file_types");
  const media = names.filter((name) => name.includes("/"));
  const unknown = names.find(
    (name) => name === "symlink" || (media.includes(name) && !mediaTypes.has(name)),
  );
  if (unknown) throw new Unsupported(`the file type ${unknown} has no counterpart here`);
  if (media.length > 0)
    scope.note("Types such as text/x-python are now told by a file's name or first line.");
  return {
    types: names.filter((name) => /^(text|binary|executable)$/.test(name)),
    "types-or": unique(media.flatMap((name) => mediaTypes.get(name) ?? [])),
    "exclude-types": names.flatMap((name) => /^not (executable|symlink)$/.exec(name)?.[1] ?? []),
  };
}
