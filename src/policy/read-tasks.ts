// Validates the `tasks` section of one policy file.
import { posix } from "node:path";
import { enclosuresAt } from "../shell/parse.js";
import { isRecord } from "../system/collections.js";
import { unexpectedValue, InvalidValue, readMapping, type KeyPath } from "../text/config-values.js";
import { readOptions } from "./options.js";
import { taskOptions } from "./tasks.js";
import type { TaskLayer } from "./types.js";

export function readTasks(value: unknown): TaskLayer {
  const tasks = Object.entries(readMapping(value ?? {}, ["tasks"]));
  return Object.fromEntries(tasks.map(([name, task]) => [name, readTask(name, task)]));
}

/**
 * Validates and normalises a path that must stay inside the repository. With `keepAnchor`, a
 * leading `/` or `./` is kept as `/`, which anchors the path at the root.
 */
export function readRepositoryPath(text: string, at: KeyPath, keepAnchor = false): string {
  const path = posix.normalize(text.trim()).replace(/\/$/, "");
  // `copy` and `link` may name a folder beside the repository.
  const inside = keepAnchor ? path.replace(/^\.\.\//, "") : path;
  const isOutside = /^\.\.(\/|$)|^[A-Za-z]:|\\|(^|\/)\.git(\/|$)/.test(inside);
  if (isOutside || (keepAnchor ? /^\.?$|[*?]/.test(path) : path.startsWith("/"))) {
    throw unexpectedValue(
      "a folder of the repository",
      text,
      at,
      `Write it from the root, with / between folders and no globs.${keepAnchor ? " One ../ may lead to a folder beside the repository." : ""}`,
    );
  }
  return keepAnchor && text.startsWith("./") ? `/${path}` : path;
}

function readTask(name: string, value: unknown): TaskLayer[string] {
  const at = ["tasks", name];
  // SKIP splits names at commas and spaces, and JavaScript objects reorder keys that are numbers.
  if (!/^[^\s,]+$/.test(name) || /^\d+$|^__proto__$/.test(name)) {
    throw new InvalidValue(
      at,
      `"${name}" cannot be a task's name`,
      "Use a word without spaces or commas.",
      true,
    );
  }
  if (value === false || value === "off") return { level: "off" };
  const given = typeof value === "string" ? { run: value } : value;
  if (!isRecord(given)) throw unexpectedValue("a command, a mapping or off", value, at);
  // YAML reads the commands true and false as booleans.
  const spelled = typeof given.run === "boolean" ? { ...given, run: String(given.run) } : given;
  const task: TaskLayer[string] = { level: "error", ...readOptions(spelled, at, taskOptions) };
  if (task.run !== undefined && hasQuotedFiles(task.run)) {
    throw new InvalidValue(
      [...at, "run"],
      "{files} stands inside quotes, where it cannot become separate arguments",
      `Move it out of them. For an inner shell: sh -c 'tool "$@"' sh {files}`,
    );
  }
  if (task.each !== undefined && /[/\\*?]|^\.\.?$|^\s|\s$/.test(task.each))
    throw unexpectedValue(
      "a file's name",
      task.each,
      [...at, "each"],
      "Write just the name, as in each: package.json. To keep to some folders, use files.",
    );
  if (task.cwd === undefined) return task;
  const folder = readRepositoryPath(task.cwd, [...at, "cwd"]);
  return { ...task, cwd: folder === "." || folder === "" ? "" : `${folder}/` };
}

/**
 * Whether `{files}` is inside a longer quoted string. Quotes around only the placeholder are
 * allowed, and so is a command substitution in double quotes.
 */
function hasQuotedFiles(line: string): boolean {
  return [...line.matchAll(/\{files\}/g)].some(({ index }) => {
    const quoted = enclosuresAt(line, index).find(({ kind }) => kind === "'" || kind === '"')?.text;
    return (
      quoted !== undefined &&
      quoted.slice(1, -1) !== "{files}" &&
      !/^".*\$\(.*\{files\}/s.test(quoted)
    );
  });
}
