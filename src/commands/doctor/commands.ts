// Reads shell text just well enough to tell that two commands are the same one.
import { join } from "node:path";
import { splitWords } from "../../shell/quote.js";
import { readIfPresent } from "../../system/files.js";
import { scriptsOf } from "../../text/manifest.js";

const launcher =
  /^(\w+=.*|npx|pnpx|bunx|npm|pnpm|yarn|bun|uv|poetry|exec|run|run-script|sh|bash|if|then|else|do|!|-.*)$/;
const housekeeping = /^(cd|set|unset|exit|export|true|fi|done|esac|test|[:.[{}])$/;
const stands = /^(\{\w*files\}|\$[@*1]|\.|--)$/;

/** The simple commands of a script, less launchers and file names. Package scripts are followed. */
export function commandsIn(
  script: string,
  scripts: Record<string, string | undefined>,
  followed: string[] = [],
): string[] {
  const lines = script.replace(/\\\r?\n/g, " ").replace(/^\s*#.*/gm, "");
  const parts = lines.match(/(?:'[^']*'|"(?:\\[^]|[^"\\])*"|>&|[^;&|\n])+/g) ?? [];
  return parts.flatMap((part) => {
    const words = splitWords(part.replace(/\s#[^'"]*$/, ""));
    const start = words.findIndex((word) => !launcher.test(word));
    const [program, ...rest] = start < 0 ? [] : words.slice(start);
    if (program === undefined) return [];
    const args = rest.filter((word) => !stands.test(word));
    const isScript = /^(npm|pnpm|yarn|bun)\b(?! exec)/.test(words.slice(0, start).join(" "));
    const body = isScript && !followed.includes(program) ? scripts[program] : undefined;
    if (typeof body === "string")
      return commandsIn([body, ...args].join(" "), scripts, [...followed, program]);
    if (housekeeping.test(program)) return [];
    return [program.replace(/^(.*node_modules\/\.bin|\.)\//, ""), ...args].join(" ");
  });
}

export function packageScripts(root: string): Record<string, string> {
  return scriptsOf(readIfPresent(join(root, "package.json"))?.toString());
}
