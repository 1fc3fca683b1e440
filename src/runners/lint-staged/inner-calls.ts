import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import { folderAt, scriptCalledBy } from "../../shell/package-scripts.js";
import { splitWords } from "../../shell/quote.js";
import { scriptsIn } from "../../text/manifest.js";
import { folderOf } from "../../text/names.js";
import { toolNamed } from "./call.js";
import type { StagedTool } from "./runner.js";

const simpleCommand = /(?:'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]|[^\n;&|()`])+/g;
const opening = /^(if|then|else|elif|do|while|until|exec|time|[!{]|(cross-)?env|\w+=.*)$/s;
/** These may name a program, but do not start it. */
const onlyMentions =
  /^(echo|printf|which|type|hash|test|\[\[?|grep|command -[vV]|(npm|pnpm|yarn|bun) (i|install|add|ls|list))( |$)/;
const startsScripts =
  /\b(lerna|turbo|nx|run-[sp]|npm-run-all2?|concurrently|workspaces?)\b| (-[rFw]|--(recursive|filter))\b/;

/** The tools that a shell script starts somewhere, also by way of the project's other scripts. */
export function toolsStartedBy(
  text: string,
  from: string,
  project: Project,
  seen = new Set<string>(),
): StagedTool[] {
  if (seen.has(`${from}\0${text}`)) return [];
  seen.add(`${from}\0${text}`);
  const follow = (inner: string, folder: string): StagedTool[] =>
    toolsStartedBy(inner, folder, project, seen);
  let folder = from;
  return (text.replace(/(^|\s)#.*/g, "$1").match(simpleCommand) ?? []).flatMap((command) => {
    const all = splitWords(command);
    const words = all.slice(all.findIndex((word) => !opening.test(word)));
    const line = words.join(" ");
    if (words[0] === "cd")
      folder = /^[\w.]/.test(words[1] ?? "") ? folderAt(folder, words[1] ?? "") : from;
    if (onlyMentions.test(line)) return [];
    const script = scriptCalledBy(words, folder, project);
    if (script) return follow(script.line, script.folder);
    return words.flatMap((word, index): StagedTool[] => {
      const tool = toolNamed(word);
      if (tool) return [tool];
      if (/^-\w*c$/.test(words[index - 1] ?? "") && /\s/.test(word)) return follow(word, folder);
      const path = posix.join(folder, word);
      if (index < 2 && project.isTracked(path)) return follow(project.read(path) ?? "", folder);
      if (!startsScripts.test(line)) return [];
      return project
        .named("package.json")
        .flatMap((manifest) => follow(scriptNamed(word, manifest, project), folderOf(manifest)));
    });
  });
}

function scriptNamed(name: string, manifest: string, project: Project): string {
  const scripts = scriptsIn(manifest, project);
  return (Object.hasOwn(scripts, name) && scripts[name]) || "";
}
