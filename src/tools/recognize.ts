// Works out which known tools a task's command starts, through package scripts and shell scripts.
import {
  followScripts,
  inlineScriptIn,
  isHousekeeping,
  scriptFileCalledBy,
} from "../shell/follow-scripts.js";
import { isPackageManager, scriptsNamedBy } from "../shell/package-scripts.js";
import { readScripts, type FileReader } from "../text/package-json.js";
import { foldersAbove } from "../text/paths.js";
import { tools } from "./registry.js";
import type { Tool } from "./types.js";

export interface CommandProfile {
  tools: Tool[];
  /** The command line and the scripts that it leads to. */
  text: string;
  /** `text`, and the tools' config files in the task's folder and above. */
  settings: string;
  /** The words of the command, if it comes down to a single call of a known tool. */
  onlyCall?: string[];
  /** The command runs nothing but standard text tools, such as grep. */
  usesOnlyTextTools: boolean;
}

const textTool =
  /^(test|\[|false|read|cat|[ef]?grep|rg|sed|g?awk|cut|tr|sort|uniq|head|tail|wc|ls|basename|dirname|git)$/;

export function profileCommand(
  { run, cwd }: { run: string; cwd: string },
  project: FileReader,
): CommandProfile {
  const scripts = new Map([[run, cwd]]);
  const calls: string[][] = [];
  const launchers: string[][] = [];
  const lines: string[] = [];
  let isRepeated = false;
  // A script that is found is added to `scripts`, so this loop visits it too.
  for (const [text, start] of scripts)
    for (const command of followScripts(text, start, project)) {
      const { words, folder, script } = command;
      lines.push(words.join(" "));
      const file = scriptFileCalledBy(words, folder, project);
      const inline = inlineScriptIn(words);
      if (file || inline) scripts.set(file?.text ?? inline ?? "", folder);
      else if (script) launchers.push(words);
      else if (!isHousekeeping(command)) {
        calls.push(words);
        // It may be in a loop or a function.
        isRepeated ||= command.isNested;
        // A command such as run-s or `pnpm -r` names the scripts that it starts.
        if (isPackageManager(words[0] ?? "") || /^(run-[sp]|npm-run-all2?)$/.test(words[0] ?? ""))
          for (const line of scriptsNamedBy(words, readScripts(`${folder}package.json`, project)))
            scripts.set(line, folder);
      }
    }
  const programs = calls.filter(([program = ""]) => !textTool.test(program));
  const starts = (tool: Tool, words: string[]): boolean =>
    new RegExp(`(^|[ /])(${tool.command ?? tool.name})(\\.\\w+)?( |$)`).test(words.join(" "));
  const found = tools.filter((tool) =>
    [...programs, ...launchers].some((words) => starts(tool, words)),
  );
  const text = [...scripts.keys(), ...lines];
  const configs = found
    .flatMap(({ configs = [] }) => configs.filter((name) => !/lock|^package\.json$/.test(name)))
    .flatMap((name) => foldersAbove(`${cwd}_`).map((folder) => project.read(folder + name) ?? ""));
  // A call such as `xargs tsc` or `pnpm -r tsc` may start the tool several times.
  const [only] = calls.length === 1 ? calls : [];
  const isDirect = !only?.some((word) =>
    /^(make|xargs|find|parallel|turbo|nx|lerna|-r|-ws|--(recursive|filter|workspaces?)(=.*)?|workspaces)$/.test(
      word,
    ),
  );
  return {
    tools: found,
    text: text.join("\n"),
    settings: [...text, ...configs].join("\n"),
    onlyCall:
      isDirect && !isRepeated && found.some((tool) => only && starts(tool, only))
        ? only
        : undefined,
    usesOnlyTextTools: programs.length === 0,
  };
}

/** The tools that the command names, and those that give themselves away in these lines of output. */
export function withToolsSeen({ tools: named }: CommandProfile, lines: string[]): Tool[] {
  return tools.filter(
    (tool) =>
      named.includes(tool) ||
      lines.some((line) => tool.output?.signature?.test(line.slice(0, 2000))),
  );
}
