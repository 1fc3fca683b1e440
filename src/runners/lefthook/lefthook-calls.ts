// Recognises command lines that start lefthook itself.
import type { Project } from "../../project/project.js";
import { readManagerCall, scriptCalledBy } from "../../shell/package-scripts.js";
import { parseAndList, parseCommands } from "../../shell/parse.js";
import { splitWords } from "../../shell/words.js";

/** `lefthook install`, or `lefthook run` with the section of the config that it runs. */
export type LefthookCall = "install" | { section: string; isForAllFiles: boolean };

/** Parses a line that only calls lefthook, directly or through package scripts. */
export function parseLefthookCall(
  line: string,
  project: Project,
  depth = 0,
): LefthookCall | undefined {
  const [command, other] = parseAndList(line) ?? [];
  if (depth > 5 || !command || other || Object.keys(command.env).length > 0) return undefined;
  const all = command.words;
  const script = scriptCalledBy(all, "", project);
  if (script) return parseLefthookCall(script.line, project, depth + 1);
  const words = (readManagerCall(all, "")?.words ?? all).join(" ");
  const [, verb, rest = ""] =
    /^(?:(?:bundle exec|uv run|go tool|run|exec|dlx|x) )?(?:\S*\/)?lefthook (run|install)( .*)?$/.exec(
      words,
    ) ?? [];
  if (verb !== "run") return verb === "install" ? verb : undefined;
  const [section, ...others] = splitWords(rest).filter(
    (word) => !/^(--(no-auto-install|no-tty|verbose|all-files)|-v|\{[01]\}|\$[@1])$/.test(word),
  );
  if (section === undefined || others.length > 0) return undefined;
  return { section, isForAllFiles: rest.includes("--all-files") };
}

/** Whether running the line may make lefthook reinstall its own hooks. */
export function reinstallsLefthook(line: string): boolean {
  return parseCommands(line).some(({ words }) =>
    /^(?!echo|printf).*\blefthook (install|run(?!.*--no-auto-install))\b/s.test(words.join(" ")),
  );
}
