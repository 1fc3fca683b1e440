// Splits a shell script into commands that can each be a task, when splitting is sure not to change
// its meaning.
import { resolveFolder } from "../../shell/package-scripts.js";
import { parseChains, type Chain } from "../../shell/parse.js";

/** One command of a script, with the folder and the variables that earlier lines set for it. */
export interface ScriptStep {
  run: string;
  cwd: string;
  env: Record<string, string>;
}
/** Builtins that change what later commands do, or whether they run. */
const statefulBuiltin =
  /^(\.|source|eval|exec|exit|return|trap|set|shopt|cd|pushd|export|unset|local|readonly|declare|read|shift|alias|umask|ulimit|wait|nvm)$/;
const guard = /^(\[|test|command -v|which|type|hash|git (diff|rev-parse|log)|grep) /;
const isTest = (command: string): boolean => guard.test(command);

/** Undefined if the script has to run as a whole. */
export function splitIntoSteps(
  text: string,
  from: string,
  stopsAtFailure: boolean,
): ScriptStep[] | undefined {
  const chains = parseChains(text);
  if (!chains) return undefined;
  const steps: ScriptStep[] = [];
  let [cwd, env, stops] = [from, {}, stopsAtFailure];
  for (const [index, given] of chains.entries()) {
    const isLast = index === chains.length - 1;
    if (/^set -eu?x?$/.test(chainText(given))) {
      stops = true;
      continue;
    }
    if (isLast && stops && /^exit( 0)?$/.test(chainText(given))) break;
    const exits =
      given.operators.at(-1) === "||" &&
      /^exit( [1-9]\d?| \$\?)?$/.test(given.pipelines.at(-1)?.text ?? "");
    const chain = exits
      ? { pipelines: given.pipelines.slice(0, -1), operators: given.operators.slice(0, -1) }
      : given;
    const canBlock = stops || exits || isLast;
    const parts = chainText(chain, "\0").split("\0");
    if (parts.slice(0, -1).some(isTest)) {
      if (!standsAlone(chain) || !canBlock) return undefined;
      // In `test && a || b`, the test chooses between the two, and the line's own status counts.
      const hasElse = chain.operators.lastIndexOf("||") > chain.operators.indexOf("&&");
      steps.push({
        run: exits || isLast || hasElse ? chainText(chain) : withTestsAsConditions(parts),
        cwd,
        env,
      });
      continue;
    }
    const commands = chain.operators.includes("||")
      ? [chain]
      : chain.pipelines.map((pipeline) => ({ pipelines: [pipeline], operators: [] }));
    for (const command of commands) {
      const run = chainText(command);
      const folder = /^cd ([\w@.][\w@./-]*)$/.exec(run)?.[1];
      const [, name, value] = /^export (\w+)=([\w@%+:,./=-]*|'[^']*'|"[^"$`\\]*")$/.exec(run) ?? [];
      if (folder && !resolveFolder(cwd, folder).startsWith("..")) cwd = resolveFolder(cwd, folder);
      else if (name && value !== undefined)
        env = { ...env, [name]: value.replace(/^(["'])(.*)\1$/s, "$2") };
      // A task that passes shows no output, so a plain `echo` can be dropped.
      else if (/^echo( [^$`>|;&()]*)?$/.test(run) && (stops || !isLast || exits)) continue;
      else if (!standsAlone(command) || !canBlock) return undefined;
      else steps.push({ run, cwd, env });
    }
  }
  return steps;
}

/** The chain on one line, with `and` in the place of each "&&". */
function chainText({ pipelines, operators }: Chain, and = " && "): string {
  return pipelines
    .map(
      ({ text }, index) => (index === 0 ? "" : operators[index - 1] === "&&" ? and : " || ") + text,
    )
    .join("");
}

/**
 * Joins the parts of an "&&" chain, and turns each test into an `if`. `sh -e` continues after a
 * false test in a chain, so it must not fail the task.
 */
function withTestsAsConditions([first = "", ...rest]: string[]): string {
  if (rest.length === 0) return first;
  const then = withTestsAsConditions(rest);
  return isTest(first) ? `if ${first}; then ${then}; fi` : `${first} && ${then}`;
}

/** Whether the chain can be a task of its own, sharing no state with the commands around it. */
function standsAlone(chain: Chain): boolean {
  // `git add` stages what an earlier command wrote, which only the same task may do.
  if (/\$[?!]|\bgit (add|update-index|stash|rm)\b/.test(chainText(chain))) return false;
  return chain.pipelines
    .flatMap(({ commands }) => commands)
    .every(({ words: [program] }) => program !== undefined && !statefulBuiltin.test(program));
}
