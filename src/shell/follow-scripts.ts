// Lists the commands that shell text runs, following "npm run" and its like into package.json.
import { posix } from "node:path";
import type { FileReader } from "../text/package-json.js";
import { resolveFolder, scriptCalledBy, type PackageScript } from "./package-scripts.js";
import { parseCommands, type ShellCommand } from "./parse.js";

export interface FollowedCommand extends ShellCommand {
  /** The folder that the command runs in, from the root: empty, or ending in a slash. */
  folder: string;
  /** Set if the command calls a package script. That script's commands come next in the list. */
  script?: PackageScript;
}

/** Words that only start the command after them. */
const wrapper = /^(exec|(cross-)?env|\w+=.*)$/s;
const shell = /(^|\/)(ba|da|z)?sh$/;

/** A script is followed once for each set of arguments, and never into itself. */
export function followScripts(text: string, start: string, project: FileReader): FollowedCommand[] {
  const followed = new Set<string>();
  function follow(script: string, from: string, callers: string[]): FollowedCommand[] {
    let folder = from;
    return parseCommands(script).flatMap((command) => {
      const [program, target = ""] = command.words;
      const called = scriptCalledBy(withoutWrappers(command.words), folder, project);
      const own = { ...command, folder, script: called };
      if (program === "cd") folder = /^[\w.]/.test(target) ? resolveFolder(folder, target) : from;
      if (!called) return [own];
      const [name, call] = [called.name, called.line].map((part) =>
        JSON.stringify([called.folder, part]),
      ) as [string, string];
      if (callers.includes(name) || followed.has(call)) return [own];
      followed.add(call);
      return [own, ...follow(called.line, called.folder, [...callers, name])];
    });
  }
  return follow(text, start, []);
}

/** The project's shell script that these words start, as in "sh lint.sh" or "./lint.sh". */
export function scriptFileCalledBy(
  words: string[],
  folder: string,
  project: FileReader,
): { path: string; text: string } | undefined {
  const [program = "", ...rest] = withoutWrappers(words);
  const isShell = shell.test(program);
  const name = isShell ? rest.find((word) => !word.startsWith("-")) : program;
  if (!name || posix.isAbsolute(name) || !(isShell || name.includes("/"))) return undefined;
  const path = posix.join(folder, name);
  const text = path.startsWith("../") ? undefined : project.read(path);
  return text !== undefined && (isShell || /^#!.*\b(ba|da|z)?sh\b/.test(text))
    ? { path, text }
    : undefined;
}

/** The script in a command such as: sh -c "a && b" */
export function inlineScriptIn(words: string[]): string | undefined {
  const [program = "", ...rest] = withoutWrappers(words);
  const at = shell.test(program) ? rest.findIndex((word) => /^-[a-z]*c$/.test(word)) : -1;
  return at < 0 ? undefined : rest[at + 1];
}

/** Whether the command only prepares, reports or cleans up, and so checks nothing. */
export function isHousekeeping({ words: [program = ":"] }: ShellCommand): boolean {
  return /^(cd|export|unset|set|shift|trap|\.|source|echo|printf|exit|true|:|rm)$/.test(program);
}

/** "env CI=1 npm test" gives "npm test". */
export function withoutWrappers(words: string[]): string[] {
  const start = words.findIndex((word) => !wrapper.test(word));
  return start < 0 ? [] : words.slice(start);
}
