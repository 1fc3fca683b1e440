// Recognises commands such as "npm run lint", and finds the package.json script that they start.
import { posix } from "node:path";
import { unique } from "../system/collections.js";
import { readScripts, type FileReader } from "../text/package-json.js";
import { foldersAbove } from "../text/paths.js";
import { joinWords } from "./quote.js";

export interface PackageScript {
  name: string;
  /**
   * The script's command line, with its arguments, and with its `pre` and `post` scripts around it.
   */
  line: string;
  /** The folder of the script's package.json. */
  folder: string;
}

/** A package manager's command, without the manager's own options. */
export interface ManagerCall {
  manager: string;
  words: string[];
  folder: string;
}

const quietOption = /^(-[sqy]|--(silent|quiet|yes|no|no-install|offline|bun|if-present))$/;
const folderOption = /^(-C|--(prefix|dir|cwd))(=|$)/;

/** Parses a command that runs in the folder `from`. Undefined if it starts no package manager. */
export function readManagerCall(all: string[], from: string): ManagerCall | undefined {
  const [manager = "", ...rest] = all[0] === "corepack" ? all.slice(1) : all;
  if (!/^(npm|npx|pnpm|pnpx|yarn|bun|bunx)$/.test(manager)) return undefined;
  const verbs: string[] = [];
  let folder = from;
  for (let word = rest[0]; word !== undefined; word = rest[0]) {
    if (folderOption.test(word)) {
      const target = word.includes("=") ? word.replace(folderOption, "") : rest.splice(1, 1)[0];
      folder = resolveFolder(folder, target ?? "");
    } else if (verbs.length === 0 && /^(run|run-script|exec|dlx|x)$/.test(word)) verbs.push(word);
    else if (word !== "--" && !quietOption.test(word)) break;
    rest.shift();
  }
  return { manager, words: [...verbs, ...rest], folder };
}

/** The script of package.json that these words start, if they start one. */
export function scriptCalledBy(
  words: string[],
  from: string,
  project: FileReader,
): PackageScript | undefined {
  const call = readManagerCall(words, from);
  if (!call || call.manager.endsWith("x")) return undefined;
  const hasVerb = /^run(-script)?$/.test(call.words[0] ?? "");
  const [name = "", ...given] = call.words.slice(hasVerb ? 1 : 0);
  if (call.manager === "npm" && !hasVerb && name !== "test") return undefined;
  const folder = foldersAbove(`${call.folder}package.json`).findLast(
    (above) => project.read(`${above}package.json`) !== undefined,
  );
  const scripts = folder === undefined ? {} : readScripts(`${folder}package.json`, project);
  if (folder === undefined || !Object.hasOwn(scripts, name)) return undefined;
  // npm keeps the options before `--` for itself.
  const end = given.includes("--") ? given.indexOf("--") : given.length;
  const passed = given.filter(
    (word, index) => index !== end && (call.manager !== "npm" || index > end || word[0] !== "-"),
  );
  const own = `${scripts[name]} ${joinWords(passed)}`.trim();
  return { name, folder, line: withPreAndPost({ ...scripts, [name]: own }, name).join(" && ") };
}

/** Where `cd target` leads from `from`: a path with a trailing slash, or "" for the root. */
export function resolveFolder(from: string, target: string): string {
  return posix.join(target.startsWith("/") ? "" : from, target, "./").replace(/^\.\/$/, "");
}

export function isPackageManager(word: string): boolean {
  return /^(npm|pnpm|yarn|bun)$/.test(word);
}

/**
 * The lines of every script that one of the words names, with their pre and post scripts. This is
 * for callers that must not miss a script, as behind run-s or turbo, and can accept a false match.
 */
export function scriptsNamedBy(words: string[], scripts: Record<string, string>): string[] {
  return unique(words)
    .filter((word) => Object.hasOwn(scripts, word))
    .flatMap((name) => withPreAndPost(scripts, name));
}

function withPreAndPost(scripts: Record<string, string>, name: string): string[] {
  return [`pre${name}`, name, `post${name}`].flatMap((key) => scripts[key] || []);
}
