// Adds checkpoints to a command and the scripts that it calls. A checkpoint prints a line just before
// a script's last step, so a run shows whether a failure has kept that step from starting.
import { parseManifest, parseScripts, type FileReader } from "../text/package-json.js";
import {
  followScripts,
  inlineScriptIn,
  isHousekeeping,
  scriptFileCalledBy,
  withoutWrappers,
} from "./follow-scripts.js";
import { scriptCalledBy } from "./package-scripts.js";
import { parseSteps } from "./parse.js";

export interface CommandWithCheckpoints {
  run: string;
  /** The new text of each script file and package.json, by path. */
  files: Map<string, string>;
  /** The line that each checkpoint prints, and the step that follows it. */
  checkpoints: { line: string; step: string }[];
}

const mayStopEarly = /&&|\bexit\b|\berrexit\b|\b(set|(ba|da|z)?sh) +-\w*e/;
const maxDepth = 10;

export function addCheckpoints(
  run: string,
  cwd: string,
  project: FileReader,
): CommandWithCheckpoints {
  const files = new Map<string, string>();
  const checkpoints: CommandWithCheckpoints["checkpoints"] = [];

  /** `context` is the text that runs first, or starts the shell. */
  function mark(text: string, folder: string, context: string, depth: number): string {
    const steps = parseSteps(text).filter(({ commands }) => !commands.every(isHousekeeping));
    const last = steps.at(-1);
    if (!last || depth > maxDepth) return text;
    const before = text.slice(0, last.start);
    let rest = text.slice(last.start);
    const [first] = last.commands;
    const inline = first && !first.isNested ? inlineScriptIn(first.words) : undefined;
    // A checkpoint has no quotes, so it can go inside any.
    if (inline && rest.includes(inline))
      rest = rest.replace(inline, () =>
        mark(inline, folder, first?.words.slice(0, 2).join(" ") ?? "", depth + 1),
      );
    if (first && !first.isNested && last.operator !== "||") {
      // The probe command only reveals which folder the steps before it end in.
      const here = followScripts(`${before} :`, folder, { read: () => undefined }).at(-1)?.folder;
      markCalled(first.words, here ?? folder, depth + 1);
    }
    const hasEarlierStep = steps.length > 1 || context.endsWith("&&");
    if (!hasEarlierStep || last.operator === "||" || !mayStopEarly.test(`${context}\n${before}`))
      return before + rest;
    const line = `stagegate-checkpoint-${checkpoints.length}.`;
    checkpoints.push({ line, step: rest.replace(/\n[^]*/, "").trim() });
    // cmd.exe, which runs package scripts on Windows, reads this the same way.
    return `${before}echo ${line} 1>&2 && ${rest}`;
  }

  function markCalled(words: string[], folder: string, depth: number): void {
    const file = scriptFileCalledBy(words, folder, project);
    if (file) return update(file.path, file.text, mark(file.text, folder, words.join(" "), depth));
    const script = scriptCalledBy(withoutWrappers(words), folder, project);
    if (!script) return;
    const path = `${script.folder}package.json`;
    const scripts = parseScripts(project.read(path));
    const names = ["pre", "", "post"].map((start) => start + script.name).filter((n) => scripts[n]);
    const name = names.at(-1) ?? script.name;
    const marked = mark(scripts[name] ?? "", script.folder, names.length > 1 ? "&&" : "", depth);
    if (marked === scripts[name]) return;
    // A script that this one calls may have changed the same file.
    const text = files.get(path) ?? project.read(path);
    const changed = { ...parseScripts(text), [name]: marked };
    files.set(path, JSON.stringify({ ...parseManifest(text), scripts: changed }));
  }

  function update(path: string, text: string, marked: string): void {
    if (marked !== text) files.set(path, marked);
  }

  return { run: mark(run, cwd, "", 0), files, checkpoints };
}
