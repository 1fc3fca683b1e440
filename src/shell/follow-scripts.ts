// Lists the commands that shell text runs, following "npm run" and its like into package.json.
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

/** "env CI=1 npm test" gives "npm test". */
export function withoutWrappers(words: string[]): string[] {
  const start = words.findIndex((word) => !wrapper.test(word));
  return start < 0 ? [] : words.slice(start);
}
