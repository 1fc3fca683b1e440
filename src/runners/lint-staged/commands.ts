// The rules of a lint-staged config, and how each of their commands becomes a task's shell line.
import { parseArgsStringToArgv } from "string-argv";
import type { Project } from "../../project/project.js";
import { followScripts } from "../../shell/follow-scripts.js";
import { joinWords } from "../../shell/quote.js";
import { isRecord } from "../../system/collections.js";
import { readList, readMapping, readText, type KeyPath } from "../../text/config-values.js";
import { Unsupported } from "../conversion.js";
import type { LintStagedCall } from "./call.js";

/** One entry of a config: a glob and the commands to run on its files. */
export interface LintStagedRule {
  glob: string;
  commands: RuleCommand[];
  /** Globs of the files that the rule leaves out. */
  ignored?: string[];
}

export interface RuleCommand {
  text: string;
  /**
   * Whether a function returned the command. lint-staged appends no file names to such a command.
   */
  isComplete: boolean;
}

/** Marks the place where a config's function put the file names into its command. */
export const filesMark = "\0files\0";

const withAbsoluteNames = 'for name in {files}; do set -- "$@" "$PWD/$name"; shift; done; ';

/** The rules of a config in JSON or YAML. */
export function readRules(data: unknown): LintStagedRule[] {
  const top = readMapping(data, []);
  // Before version 9, the globs were under `linters`.
  const [linters, at, ignored] = isRecord(top.linters)
    ? [top.linters, ["linters"], readList(top.ignore ?? [], ["ignore"], readText)]
    : [top, [], []];
  return Object.entries(linters)
    .filter(([glob]) => glob !== "$schema")
    .map(([glob, value]) => ({ glob, ignored, commands: readCommands(value, [...at, glob]) }));
}

/** The line for `sh` that starts the same program with the same arguments. */
export function toShellLine(
  command: RuleCommand,
  call: LintStagedCall,
  folder: string,
  project: Project,
): string {
  const text = command.isComplete ? command.text : `${command.text} ${filesMark}`;
  const words = parseArgsStringToArgv(text);
  const isQuoted = new RegExp(`["']${filesMark}|${filesMark}["']`).test(text);
  if (isQuoted || words.some((word) => word !== filesMark && word.includes("\0")))
    throw new Unsupported("a function puts the file names inside a longer argument");
  const hasFiles = words.includes(filesMark);
  // lint-staged starts git at the root, wherever its config is.
  const isMoved = folder !== "" && words[0] === "git";
  const isAbsolute =
    hasFiles && !call.isRelative && (isMoved || mayChangeFolder(words, folder, project));
  const names = isAbsolute ? '"$@"' : "{files}";
  const line = call.usesShell
    ? text.replaceAll(filesMark, () => names)
    : joinWords(words).replaceAll(`'${filesMark}'`, () => names);
  const move = isMoved ? `cd ${folder.replace(/[^/]+/g, "..")} && ` : "";
  return (isAbsolute ? withAbsoluteNames : "") + move + line;
}

function readCommands(value: unknown, at: KeyPath): RuleCommand[] {
  return Array.isArray(value)
    ? value.flatMap((item, index) => readCommands(item, [...at, index]))
    : [{ text: readText(value, at), isComplete: false }];
}

/**
 * Whether the command may open the files from another folder. Only absolute names, which
 * lint-staged passes, work there.
 */
function mayChangeFolder(words: string[], folder: string, project: Project): boolean {
  const patterns = [
    /(^|[\s;&(])(cd|pushd|lerna|nx|turbo|--(cwd|chdir|prefix|dir|directory))(?![\w-])/,
    /^(npm|npx|pnpm|yarn|bun)\b.* (-[CFrw]|--(filter|recursive|workspace[\w-]*)|workspaces?)(?![\w-])/,
    /^(go|make|env|poetry|git) -C/,
    // The project's own scripts may do anything.
    /^((node|tsx|ts-node|bun|(ba|z)?sh|python3?) )?(?!\S*node_modules)\S+\.([cm]?[jt]s|sh|py)( |$)/,
  ];
  const scripts = followScripts(joinWords(words), folder, project).flatMap(
    ({ script }) => script ?? [],
  );
  return [{ line: words.join(" "), folder }, ...scripts].some(
    (script) => script.folder !== folder || patterns.some((pattern) => pattern.test(script.line)),
  );
}
