// Prepares a hook script to run as a task, by removing the lines that belong to its runner and
// those that stagegate makes unnecessary.
import { quote } from "../../shell/quote.js";
import { parentFolder } from "../../text/paths.js";
import { huskyPrelude } from "../husky/runner.js";
import type { HookScript } from "./read.js";

const ownLine = /"\$\(dirname "\$0"\)\/stagegate"|^\s*(\S+ ){0,2}stagegate (check|hook .*)\s*$/;
const lfsLines = /^command -v git-lfs .*\n(?=git lfs )|^git lfs (pre-push|post-\w+) "\$@" *$/gm;

/**
 * The script without its shebang and its husky, Git LFS and stagegate lines, and with $0 resolved.
 */
export function cleanScript({ text, source, hook, isFile }: HookScript): string {
  const path = quote(source);
  const lines = text
    .replace(/^#!.*/, "")
    .replace(huskyPrelude, "")
    .replace(lfsLines, "")
    .split("\n")
    .filter((line) => !ownLine.test(line));
  const body = lines
    .join("\n")
    // In a task, {files} would be taken for the placeholder.
    .replaceAll("${files}", () => "${files-}")
    .replace(/^\s*\n|\s+$/g, "");
  if (!isFile) return body;
  // A task's $0 is the task's name, so uses of $0 are replaced by what they meant in the file.
  return body
    .replace(
      /\b(dirname|readlink -f|realpath)( --)? ("\$0"|"\$\{0\}"|\$0)/g,
      (_, tool: string) => `${tool} ${path}`,
    )
    .replace(/\bbasename( --)? ("\$0"|\$0)/g, () => `echo ${hook}`)
    .replaceAll("${0%/*}", () => parentFolder(source).slice(0, -1))
    .replaceAll("${0##*/}", () => hook);
}

/**
 * Removes the lines that only redirect to the terminal. Undefined if the script needs a terminal.
 */
export function withoutTerminal(body: string): string | undefined {
  const rest = body.replace(/^\s*exec( +\d?[<>] *(\/dev\/tty|&\d))+ *(\n|$)/gm, "");
  const readsInput = /(^|[;&|]|then|else|do)\s*read\b/m.test(rest.replace(/\bwhile .*/g, ""));
  const testsForTerminal = /(test|\[) -t \d/.test(rest);
  return body.includes("/dev/tty") &&
    (readsInput || (rest.includes("/dev/tty") && !testsForTerminal))
    ? undefined
    : rest;
}
