// husky: its hook scripts, and the files that it generates.
import { quote } from "../../shell/quote.js";
import type { Runner } from "../runner.js";

export const husky: Runner = {
  name: "husky",
  // Up to version 4, and since version 9. Those between have git call the project's own scripts.
  scriptSignature: /^#!.*\n(# ?husky\b|\. "(\$\(dirname "\$0"\)|\$\{0%\/\*\})\/h"\s*$)/,
  packages: ["husky"],
  installCommands: [
    /husky(?:@\S+)?(?: install)?(?: [\w.][\w./-]*)?/,
    /node [\w./-]*\.husky\/install\.[cm]?js/,
  ],
  isReplaceable: true,
};

export const huskyLayout = {
  /** Where the project's own hook scripts usually are. */
  folder: ".husky",
  /** The folder inside it that husky generates, and git ignores. */
  generated: "_",
  /** Husky 9's generated scripts all load this one, which looks for the project's hook. */
  dispatcher: "h",
  /** Husky 8's scripts load this one. */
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

export const huskyPrelude = /^\s*(\[.*&& *)?(\.|source) .*husky\.sh\W*$/m;

export function loadsHusky(text: string): boolean {
  return huskyPrelude.test(text);
}
