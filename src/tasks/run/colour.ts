// Most tools colour their output only for a terminal, or when a variable says so. FORCE_COLOR also
// reaches pipes and files: under it, `$(node -p true)` is no longer "true". That must never change
// a verdict, so it is set only for a command line that can be seen through.
import { join } from "node:path";
import type { Task } from "../../policy/types.js";
import { splitWords } from "../../shell/quote.js";
import { once } from "../../system/collections.js";
import { readIfPresent } from "../../system/files.js";
import { scriptsOf } from "../../text/manifest.js";

const capturing = /(?<!\|)\|(?!\|)|>(?!&)|\$\(|`/;
const opaque =
  /\/|\.(ba)?sh$|^((ba|da|z)?sh|\.|source|eval|xargs|make|just|task|mise|turbo|nx|lerna|run-[sp]|npm-run-all2?|concurrently|lint-staged|pre-commit|prek)$/;
const deepestScript = 5;

export function colourVariables(
  { run, outputs, env }: Task,
  folder: string,
): Record<string, string> {
  if (env?.NO_COLOR) return {};
  const isSafe =
    !outputs &&
    isTransparent(
      run,
      once(() => scriptsOf(readIfPresent(join(folder, "package.json"))?.toString())),
      0,
    );
  return { CARGO_TERM_COLOR: "always", ...(isSafe && { FORCE_COLOR: "1", PY_COLORS: "1" }) };
}

function isTransparent(
  line: string,
  scripts: () => Record<string, unknown>,
  depth: number,
): boolean {
  if (capturing.test(line) || depth > deepestScript) return false;
  return line.split(/&&|\|\||[;\n]/).every((command) => {
    const words = splitWords(command).filter(
      (word) => !/^\w+=|^(env|npx|bunx|exec|run|-s|--silent|--no|--)$/.test(word),
    );
    const [program = "", name = ""] = words;
    if (!/^(npm|pnpm|yarn|bun)$/.test(program)) return !opaque.test(program);
    const script = scripts()[name];
    // Any other option, such as -r, may lead to the scripts of other packages.
    if (typeof script !== "string") return !/^(-|workspace)/.test(name) && !opaque.test(name);
    const all = [scripts()[`pre${name}`], script, scripts()[`post${name}`]];
    return (
      !/ (-w|--workspace)/.test(command) &&
      all.every((one) => typeof one !== "string" || isTransparent(one, scripts, depth + 1))
    );
  });
}
