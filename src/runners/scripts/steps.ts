// Splits a shell script into commands that can each be a task, where that is sure to mean the same.
import { folderAt } from "../../shell/package-scripts.js";

export interface Step {
  run: string;
  cwd: string;
  env: Record<string, string>;
}

// A word, with any quotes in it, or an operator. What is left over is unbalanced.
const token = /(?:'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]|\d*>&|[^\s'"\\;&|])+|&&|\|\||[^ \t]/g;
/** These change what later commands do, or whether they run. */
const stateful =
  /^(if|then|for|while|until|case|function|[!{.]|source|eval|exec|exit|return|trap|set|shopt|cd|pushd|export|unset|local|readonly|declare|read|shift|alias|umask|ulimit|wait|nvm|\w+=)/;
const guard = /^(\[|test|command -v|which|type|hash|git (diff|rev-parse|log)|grep) /;
const isTest = (command: string): boolean => guard.test(command);
const isKeyword = (word: string): boolean => stateful.exec(word)?.[0] === word;

/** Undefined if the script has to run as a whole. */
export function splitIntoSteps(
  text: string,
  from: string,
  stopsAtFailure: boolean,
): Step[] | undefined {
  const lines = linesOf(text);
  if (!lines) return undefined;
  const steps: Step[] = [];
  let [cwd, env, stops] = [from, {}, stopsAtFailure];
  for (const [index, given] of lines.entries()) {
    const line = given.join(" ");
    const isLast = index === lines.length - 1;
    if (/^set -eu?x?$/.test(line)) {
      stops = true;
      continue;
    }
    if (isLast && stops && /^exit( 0)?$/.test(line)) break;
    const exit = / \|\| exit( [1-9]\d?| \$\?)?$/.exec(line)?.[0];
    const words = exit ? given.slice(0, given.lastIndexOf("||")) : given;
    const isChain = !words.some((word) => word === "||" || word === ";");
    const parts = splitAt(words, "&&").map((part) => part.join(" "));
    if (parts.slice(0, -1).some(isTest)) {
      if (!standsAlone(words) || !(stops || exit || isLast)) return undefined;
      // In `test && a || b`, the test chooses between the two, and the line's verdict stands.
      const hasElse = words.lastIndexOf("||") > words.indexOf("&&");
      const run = exit || isLast || hasElse ? words.join(" ") : withTestsAsConditions(parts);
      steps.push({ run, cwd, env });
      continue;
    }
    for (const command of isChain ? splitAt(words, "&&") : [words]) {
      const run = command.join(" ");
      const folder = /^cd ([\w@.][\w@./-]*)$/.exec(run)?.[1];
      const [, name, value] = /^export (\w+)=([\w@%+:,./=-]*|'[^']*'|"[^"$`\\]*")$/.exec(run) ?? [];
      if (folder && !folderAt(cwd, folder).startsWith("..")) cwd = folderAt(cwd, folder);
      else if (name && value !== undefined)
        env = { ...env, [name]: value.replace(/^(["'])(.*)\1$/s, "$2") };
      // A task that passes shows no output, so a greeting has nothing to do.
      else if (/^echo( [^$`>|;&()]*)?$/.test(run) && (stops || !isLast || exit)) continue;
      else if (!standsAlone(command) || !(stops || exit || isLast)) return undefined;
      else steps.push({ run, cwd, env });
    }
  }
  return steps;
}

/** Joins the parts of an `&&` chain. `sh -e` goes on when a test in it says no, so that is no failure. */
function withTestsAsConditions([first = "", ...rest]: string[]): string {
  if (rest.length === 0) return first;
  const then = withTestsAsConditions(rest);
  return isTest(first) ? `if ${first}; then ${then}; fi` : `${first} && ${then}`;
}

function linesOf(text: string): string[][] | undefined {
  const lines: string[][] = [[]];
  const source = text.replaceAll("\\\n", "");
  const scanner = new RegExp(token);
  for (let match = scanner.exec(source); match; match = scanner.exec(source)) {
    const [word] = match;
    const line = lines.at(-1) ?? [];
    if (word.startsWith("#")) scanner.lastIndex = `${source}\n`.indexOf("\n", match.index);
    else if (/^['"\\]$/.test(word)) return undefined;
    else if (word !== "\n") line.push(word);
    else if (!/^(&&|\|\|?)$/.test(line.at(-1) ?? "")) lines.push([]);
  }
  return lines
    .map((line) => (line.at(-1) === ";" ? line.slice(0, -1) : line))
    .filter((line) => line.length > 0);
}

function splitAt(words: string[], operator: string): string[][] {
  const parts: string[][] = [[]];
  for (const word of words)
    if (word === operator) parts.push([]);
    else parts.at(-1)?.push(word);
  return parts;
}

function standsAlone(words: string[]): boolean {
  const line = words.join(" ");
  const bare = line.replace(/'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]/g, "_");
  const commands = bare.split(/ (?:&&|\|\|?|;) /).map((command) => command.split(" "));
  return (
    // `git add` stages what an earlier command wrote, which only the same task may do.
    !/\$[?!]|\bgit (add|update-index|stash|rm)\b/.test(line) &&
    !/[()`]|<<| [&;]( |$)/.test(bare) &&
    commands.every((command) => {
      const program = command.find((word) => !/^\w+=/.test(word));
      return program !== undefined && !isKeyword(program);
    })
  );
}
