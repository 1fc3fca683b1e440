// Detects that a script starts lint-staged or nano-staged, even indirectly or among other commands.
import { posix } from "node:path";
import type { Project } from "../../project/project.js";
import { followScripts, withoutWrappers } from "../../shell/follow-scripts.js";
import { scriptsNamedBy } from "../../shell/package-scripts.js";
import { extractWords } from "../../shell/words.js";
import { readScripts } from "../../text/package-json.js";
import { parentFolder } from "../../text/paths.js";
import { toolNamed } from "./call.js";
import type { StagedTool } from "./runner.js";

/** Commands that may name a program without starting it. */
const onlyMentions =
  /^(echo|printf|which|type|hash|test|\[\[?|grep|command -[vV]|(npm|pnpm|yarn|bun) (i|install|add|ls|list))( |$)/;
/** Commands that run package scripts by name, possibly in other packages of a workspace. */
const startsScripts =
  /\b(lerna|turbo|nx|run-[sp]|npm-run-all2?|concurrently|workspaces?)\b| (-[rFw]|--(recursive|filter))\b/;

/**
 * The tools that a shell script starts anywhere, directly or through the project's other scripts.
 */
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
  return followScripts(text, from, project).flatMap(({ words: all, folder, script }) => {
    const words = withoutWrappers(all);
    const line = words.join(" ");
    if (script || onlyMentions.test(line)) return [];
    return words.flatMap((word, index): StagedTool[] => {
      const tool = toolNamed(word);
      if (tool) return [tool];
      if (/^-\w*c$/.test(words[index - 1] ?? "") && /\s/.test(word)) return follow(word, folder);
      const path = posix.join(folder, word);
      if (index < 2 && project.isTracked(path)) {
        const content = project.read(path) ?? "";
        return /\.[cm]?[jt]s$/.test(path)
          ? extractWords(content, {}).flatMap((name) => toolNamed(name) ?? [])
          : follow(content, folder);
      }
      if (!startsScripts.test(line)) return [];
      return project
        .named("package.json")
        .flatMap((manifest) =>
          scriptsNamedBy([word], readScripts(manifest, project)).flatMap((inner) =>
            follow(inner, parentFolder(manifest)),
          ),
        );
    });
  });
}
