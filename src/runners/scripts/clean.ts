// Takes out of a hook script what belongs to its runner, and what stagegate does itself.
import { quote } from "../../shell/quote.js";
import { parentFolder } from "../../text/names.js";
import { huskyPrelude } from "../husky/runner.js";
import type { HookScript } from "./read.js";

const ownLine = /"\$\(dirname "\$0"\)\/stagegate"|^\s*(\S+ ){0,2}stagegate (check|hook .*)\s*$/;
const lfsLines = /^command -v git-lfs .*\n(?=git lfs )|^git lfs (pre-push|post-\w+) "\$@" *$/gm;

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
  // A task's $0 is its name.
  return body
    .replace(
      /\b(dirname|readlink -f|realpath)( --)? ("\$0"|"\$\{0\}"|\$0)/g,
      (_, tool: string) => `${tool} ${path}`,
    )
    .replace(/\bbasename( --)? ("\$0"|\$0)/g, () => `echo ${hook}`)
    .replaceAll("${0%/*}", () => parentFolder(source).slice(0, -1))
    .replaceAll("${0##*/}", () => hook);
}

/** Without the lines that only ask for a terminal to print on. Undefined if it needs one. */
export function withoutTerminal(body: string): string | undefined {
  const rest = body.replace(/^\s*exec( +\d?[<>] *(\/dev\/tty|&\d))+ *(\n|$)/gm, "");
  const asks = /(^|[;&|]|then|else|do)\s*read\b/m.test(rest.replace(/\bwhile .*/g, ""));
  const looksFirst = /(test|\[) -t \d/.test(rest);
  return body.includes("/dev/tty") && (asks || (rest.includes("/dev/tty") && !looksFirst))
    ? undefined
    : rest;
}
