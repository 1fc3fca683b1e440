// Parses a command line that starts lint-staged or nano-staged, with its options.
import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import { withoutWrappers } from "../../shell/follow-scripts.js";
import { resolveFolder, readManagerCall, scriptCalledBy } from "../../shell/package-scripts.js";
import { parseAndList } from "../../shell/parse.js";
import type { StagedTool } from "./runner.js";

/** A command that starts lint-staged or nano-staged and does nothing else. */
export interface LintStagedCall {
  tool: StagedTool;
  folder: string;
  env?: Record<string, string>;
  /** The path that `--config` names, from the root. */
  config?: string;
  /** Set by `--cwd`, which makes the commands of every config run in `folder`. */
  isFolderFixed?: boolean;
  isSerial?: boolean;
  isRelative?: boolean;
  usesShell?: boolean;
  continuesOnError?: boolean;
  failsOnChanges?: boolean;
}

/**
 * Options that a task can ignore. They control the tool's output, or protect the working tree,
 * which stagegate's separate checkout does anyway.
 */
const ignoredOption =
  /^(-[qvd]+|--(quiet|verbose|debug|allow-empty|(no-)?(stash|revert|color|hide-[a-z-]+)))$/;
const switches: Record<string, keyof LintStagedCall> = {
  "-r": "isRelative",
  "--relative": "isRelative",
  "-x": "usesShell",
  "--shell": "usesShell",
  "--continue-on-error": "continuesOnError",
  "--fail-on-changes": "failsOnChanges",
};

/**
 * Parses a line that runs in the folder `from`, following package scripts. Undefined if the line
 * does anything but start the tool.
 */
export function parseLintStagedCall(
  line: string,
  from: string,
  project: Project,
  depth = 0,
): LintStagedCall | undefined {
  const commands = depth > 5 ? [] : (parseAndList(line) ?? []);
  const command = commands.pop();
  const [, target] = /^cd ([\w./@-]+)$/.exec(commands[0]?.words.join(" ") ?? "cd .") ?? [];
  if (!command || commands.length > 1 || target === undefined) return undefined;
  const assignments = Object.entries(command.env).map((pair) => pair.join("="));
  // Git passes pre-commit no arguments, so a trailing "$@" or "$1" can be dropped.
  const all = [...assignments, ...command.words].filter(
    (word, index, { length }) => index < length - 1 || !/^\$[@1]$/.test(word),
  );
  if (all.some((word) => /[$`*~]/.test(word))) return undefined;
  const words = withoutWrappers(all);
  const env = Object.fromEntries(
    all
      .slice(0, all.length - words.length)
      .filter((word) => word.includes("="))
      .map((word) => [word.replace(/=.*/s, ""), word.replace(/^\w+=/, "")]),
  );
  const folder = resolveFolder(from, target);
  const script = scriptCalledBy(words, folder, project);
  const call = script
    ? parseLintStagedCall(script.line, script.folder, project, depth + 1)
    : parseDirectCall(words, folder);
  if (!call || /^(\.\.)?\//.test(call.folder)) return undefined;
  return { ...call, env: { ...env, ...call.env } };
}

/** The tool that this word names as a program. */
export function toolNamed(word: string): StagedTool | undefined {
  const name = /^(?:\S*node_modules\/(?:\S*\/)?)?(lint|nano)-staged(?:@\S+|\.js)?$/.exec(word)?.[1];
  if (name === undefined) return undefined;
  return name === "nano" ? "nano-staged" : "lint-staged";
}

function parseDirectCall(words: string[], from: string): LintStagedCall | undefined {
  const managed = readManagerCall(words, from);
  const folder = managed?.folder ?? from;
  const [program = "", ...options] = (managed?.words ?? words).filter(
    (word, index) => word !== "--" && (index > 0 || !/^(run|exec|dlx|x|node)$/.test(word)),
  );
  const tool = toolNamed(program);
  return tool && withOptions({ tool, folder }, options);
}

/** Applies the options. Undefined for an option, such as `--diff`, that no task can reproduce. */
function withOptions(start: LintStagedCall, options: string[]): LintStagedCall | undefined {
  const words = options.flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? [word]);
  let call = start;
  for (let option = words.shift(); option !== undefined; option = words.shift()) {
    const key = Object.hasOwn(switches, option) ? switches[option] : undefined;
    if (key) call = { ...call, [key]: true };
    else if (option === "-c" || option === "--config")
      call = { ...call, config: posix.join(start.folder, words.shift() ?? "") };
    else if (option === "--cwd")
      call = {
        ...call,
        folder: resolveFolder(start.folder, words.shift() ?? ""),
        isFolderFixed: true,
      };
    else if (option === "-p" || option === "--concurrent")
      call = { ...call, isSerial: /^(false|1)$/.test(words.shift() ?? "") };
    else if (option === "--max-arg-length") words.shift();
    else if (!ignoredOption.test(option)) return undefined;
  }
  return call;
}
