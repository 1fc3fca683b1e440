// How to recognise husky: its hook scripts, and the files that it generates.
import { quote } from "../../shell/quote.js";
import type { Runner } from "../runner.js";

export const husky: Runner = {
  name: "husky",
  // Matches the scripts of husky up to version 4, and from version 9. The versions between point
  // git at the project's own scripts.
  scriptSignature: /^#!.*\n(# ?husky\b|\. "(\$\(dirname "\$0"\)|\$\{0%\/\*\})\/h"\s*$)/,
  packages: ["husky"],
  installCommands: [
    /husky(?:@\S+)?(?: install)?(?: [\w.][\w./-]*)?/,
    /node [\w./-]*\.husky\/install\.[cm]?js/,
  ],
  isReplaceable: true,
};

/** The names of husky's folders and files. */
export const huskyLayout = {
  /** Where the project's own hook scripts usually are. */
  folder: ".husky",
  /** The folder inside `folder` that husky generates, and git ignores. */
  generated: "_",
  /** The script that all of husky 9's generated scripts load. It looks for the project's hook. */
  dispatcher: "h",
  /** The script that the project's hooks load under husky 8. */
  prelude: "husky.sh",
  /** What husky 9 generates for each hook. */
  hookScript: '#!/usr/bin/env sh\n. "${0%/*}/h"\n',
};

/** The scripts in the home folder that husky loads before each hook. */
export const huskyStartupFiles = [".config/husky/init.sh", ".huskyrc"];

/** The command that has husky generate its scripts again. */
export function huskyCommand(folder: string): string {
  return `npx husky ${quote(folder)}`;
}

/** The line with which a hook script loads husky.sh. */
export const huskyPrelude = /^\s*(\[.*&& *)?(\.|source) .*husky\.sh\W*$/m;

export function loadsHusky(text: string): boolean {
  return huskyPrelude.test(text);
}
