// Reads git's configuration, and formats settings as a config file.
import { checksum } from "../system/hash.js";
import { takePrefetched } from "./prefetched.js";
import type { Repository } from "./repository.js";
import { git, splitFields, unexpectedOutput } from "./run.js";

export interface Setting {
  /** system, global, local, worktree or command. */
  scope: string;
  /** In lower case, except for the subsection. */
  key: string;
  value: string;
  /** The setting comes from a file that `includeIf` chose for this repository. */
  isConditional: boolean;
}

/** Every setting, in the order in which git reads them. They may hold credentials. */
export async function listSettings(repository: Repository): Promise<Setting[]> {
  const command = ["config", "--list", "-z", "--show-scope", "--show-origin"];
  return parseSettings(takePrefetched("settings") ?? (await git(repository, command)));
}

// local<NUL>file:.git/config<NUL>user.name<LF>Someone<NUL>      a key without a value is true
export function parseSettings(output: Buffer): Setting[] {
  const fields = splitFields(output);
  if (fields.length % 3 !== 0) throw unexpectedOutput("a list of settings");
  const conditional = new Map<string, boolean>();
  const settings: Setting[] = [];
  for (let index = 0; index < fields.length; index += 3) {
    const [scope = "", origin = "", entry = ""] = fields.slice(index, index + 3);
    const [key = "", ...lines] = entry.split("\n");
    // An included file's settings follow the line that names it.
    const previous = settings.at(-1);
    const isConditional =
      conditional.get(origin) ??
      (previous?.scope === scope &&
        (previous.key.startsWith("includeif.") ||
          (previous.key === "include.path" && previous.isConditional)));
    conditional.set(origin, isConditional);
    settings.push({
      scope,
      key,
      value: lines.length > 0 ? lines.join("\n") : "true",
      isConditional,
    });
  }
  return settings;
}

/** The value in effect for a key, which is the last one given. */
export function settingValue(settings: Setting[], key: string): string | undefined {
  return settings.findLast((setting) => setting.key === key)?.value;
}

/** A checksum of the settings that decide how a blob is converted when it is checked out. */
export function conversionChecksum(settings: Setting[]): string {
  const isConversion = /^(core\.(autocrlf|eol|symlinks|filemode|sparsecheckout\w*)$|filter\.)/;
  return checksum(JSON.stringify(settings.filter(({ key }) => isConversion.test(key))));
}

/** Formats settings as the text of a git config file. */
export function formatSettings(settings: [key: string, value: string][]): string {
  const quoted = (text: string): string =>
    `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  return settings
    .map(([key, value]) => {
      const [first, last] = [key.indexOf("."), key.lastIndexOf(".")];
      const subsection = first < last ? ` ${quoted(key.slice(first + 1, last))}` : "";
      return `[${key.slice(0, first)}${subsection}]\n\t${key.slice(last + 1)} = ${quoted(value)}\n`;
    })
    .join("");
}
