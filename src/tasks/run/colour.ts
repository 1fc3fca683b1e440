// Chooses the environment variables that make a task's tools print in colour.
//
// Most tools colour their output only for a terminal, or when a variable says so. FORCE_COLOR also
// reaches pipes and files: under it, `$(node -p true)` is no longer "true". That must never change
// a result, so it is set only for a command line that visibly captures no output.
import { join } from "node:path";
import type { Task } from "../../policy/types.js";
import { followScripts, type FollowedCommand } from "../../shell/follow-scripts.js";
import { isPackageManager } from "../../shell/package-scripts.js";
import { readIfPresent } from "../../system/files.js";
import { readScripts, type FileReader } from "../../text/package-json.js";

const capturing = /(?<!\|)\|(?!\|)|>(?!&)|\$\(|`/;
const opaque =
  /\/|\.(ba)?sh$|^((ba|da|z)?sh|\.|source|eval|xargs|make|just|task|mise|turbo|nx|lerna|run-[sp]|npm-run-all2?|concurrently|lint-staged|pre-commit|prek)$/;

export function colourVariables(
  { run, outputs, env }: Task,
  folder: string,
): Record<string, string> {
  if (env?.NO_COLOR) return {};
  const project = { read: (path: string) => readIfPresent(join(folder, path))?.toString() };
  const isSafe =
    !outputs &&
    !capturing.test(run) &&
    followScripts(run, "", project).every((command) => capturesNoOutput(command, project));
  return { CARGO_TERM_COLOR: "always", ...(isSafe && { FORCE_COLOR: "1", PY_COLORS: "1" }) };
}

function capturesNoOutput(
  { words, script, folder }: FollowedCommand,
  project: FileReader,
): boolean {
  const [program = "", name = ""] = words.filter(
    (word) => !/^\w+=|^(env|npx|bunx|exec|run|-s|--silent|--no|--)$/.test(word),
  );
  if (!isPackageManager(program)) return !opaque.test(program);
  // An option such as -r or -w may lead to the scripts of other packages.
  if (!script)
    return (
      !/^(-|workspace)/.test(name) &&
      !opaque.test(name) &&
      !Object.hasOwn(readScripts(`${folder}package.json`, project), name)
    );
  return !capturing.test(script.line) && !words.some((word) => /^(-w|--workspace)/.test(word));
}
