// Finds what a command line starts, as far as its words tell: programs, scripts, and variables.
import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, posix, relative } from "node:path";
import { isExecutable, searchPath } from "../../checkout/programs.js";
import type { Supplies } from "../../checkout/supplies.js";
import { markOf } from "../../checkout/supply-state.js";
import type { Session } from "../../git/session.js";
import type { Entry, Tree } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import { isRegularFile, modes } from "../../snapshot/types.js";
import { scriptsOf } from "../../text/manifest.js";
import { foldersAbove } from "../../text/names.js";

export interface Starts {
  /** Tracked files that the command names, or that its scripts do. */
  files: Entry[];
  /** Each program's real path, and the state of its file. */
  programs: string[];
  /** Each as NAME=value. */
  variables: string[];
  /** The command line, and the scripts that it leads to. */
  texts: string[];
}

const largestScript = 64 * 1024;
const interpreter = /(^|\/)((ba|da|z)?sh|node|python[\d.]*|ruby|perl|php|source|\.)$/;
// Two terminals differ in dozens of variables, so only these count, and those that the command names.
const telling =
  /^(CI|TZ|NODE_(ENV|OPTIONS|PATH)|BABEL_ENV|PYTHON(PATH|HOME)|MYPYPATH|VIRTUAL_ENV|CONDA_PREFIX|GO(FLAGS|OS|ARCH)|CGO_\w+|RUSTFLAGS|C(XX|PP)?FLAGS|CC|CXX|JAVA_HOME|RUSTUP_TOOLCHAIN|(PYENV|RBENV|NODENV|ASDF_\w+)_VERSION)$/;
// A task gets other values for these than stagegate has.
const replaced = /^(PATH|(OLD)?PWD|_|SHLVL|(GIT|STAGEGATE)_\w+)$/;

export async function findStarts(
  { repository, objects }: Session,
  task: Task,
  tree: Tree,
  supplies: Supplies,
): Promise<Starts> {
  const root = repository.cwd;
  const env = { ...process.env, ...task.env };
  const folders = task.env?.PATH?.split(delimiter) ?? [
    // Under a hook git puts its own folder first, which would make another program of `git`.
    ...searchPath(root, task, supplies).filter((folder) => folder !== env.GIT_EXEC_PATH),
    dirname(process.execPath),
  ];
  const texts = new Set([task.run]);
  const files = new Map<string, Entry>();
  const programs = new Map<string, string>();
  const prefixes = new Set<string>();

  async function addFile(entry: Entry): Promise<string> {
    files.set(entry.path, entry);
    const [size = 0] = isRegularFile(entry) ? await objects.sizes([entry]) : [Infinity];
    return size > largestScript ? "" : String((await objects.read([entry]))[0]);
  }

  async function addProgram(file: string): Promise<void> {
    const real = realpathSync(file);
    if (programs.has(real)) return;
    programs.set(real, `${real} ${markOf(statSync(real))}`);
    const tracked = tree.get(relative(root, real).replaceAll("\\", "/"));
    texts.add(tracked ? await addFile(tracked) : firstLineOf(real));
    // pnpm's programs are shell scripts that start Node.
    if (real.includes("node_modules")) texts.add("node");
  }

  async function follow(word: string, previous: string): Promise<void> {
    const isRun = interpreter.test(previous);
    const tracked = isAbsolute(word) ? undefined : tree.get(posix.join(task.cwd, word));
    const isScript = isRun || tracked?.mode === modes.executable || word.endsWith(".sh");
    if (tracked && isScript) texts.add(await addFile(tracked));
    else if (tracked) files.set(tracked.path, tracked);
    if (word.includes("/")) {
      // Any other file may be one that the task writes to, such as a log.
      const file = isAbsolute(word) ? word : undefined;
      if (file && existsSync(file) && (isExecutable(file) || (isRun && statSync(file).isFile())))
        await addProgram(file);
      return;
    }
    const program = folders
      .flatMap((folder) => suffixes.map((suffix) => join(folder, word + suffix)))
      .find((file) => existsSync(file) && isExecutable(file));
    if (!program) return;
    if (word !== "node") prefixes.add(`${word.toUpperCase().replaceAll("-", "_")}_`);
    await addProgram(program);
  }

  async function packageScripts(): Promise<Record<string, string>> {
    const [manifest] = foldersAbove(`${task.cwd}_`)
      .reverse()
      .flatMap((folder) => tree.get(`${folder}package.json`) ?? []);
    if (!manifest) return {};
    files.set(manifest.path, manifest);
    return scriptsOf(String((await objects.read([manifest]))[0]));
  }

  // What is found on the way joins the end of the set.
  for (const text of texts) {
    const words = wordsOf(text, { ...env, STAGEGATE_WORKTREE: root });
    const scripts = words.some((word) => /^(npm|pnpm|yarn|bun)$/.test(word))
      ? await packageScripts()
      : {};
    for (const [index, word] of words.entries()) {
      await follow(word, words[index - 1] ?? "");
      if (Object.hasOwn(scripts, word))
        for (const name of [`pre${word}`, word, `post${word}`]) texts.add(scripts[name] ?? "");
    }
  }

  const named = new Set(
    [...texts].join("\n").match(/(?<=\$\{?|\benv\.|env(iron)?(\.get)?[[(]["'])\w+/g),
  );
  const counts = (name: string): boolean =>
    !replaced.test(name) &&
    (telling.test(name) ||
      named.has(name) ||
      [...prefixes].some((prefix) => name.startsWith(prefix)));
  return {
    files: [...files.values()],
    programs: [...programs.values()],
    variables: Object.keys(env)
      .filter(counts)
      .sort()
      .map((name) => `${name}=${env[name]}`),
    texts: [...texts],
  };
}

const suffixes = process.platform === "win32" ? ["", ".exe"] : [""];

function wordsOf(text: string, env: NodeJS.ProcessEnv): string[] {
  const code = text.replace(/^\s*#(?!!).*/gm, "").replace(/^#!/, "");
  const words = (code.match(/"[^"\n]*"|'[^'\n]*'|[^\s;&|<>()`=]+/g) ?? []).flatMap((word) =>
    /^["']/.test(word) ? [word, ...word.split(/[\s;&|<>()`=]+/)] : word,
  );
  return words
    .map((word) =>
      word
        .replace(/["'\0]/g, "")
        .replace(/^~(?=\/)/, "$HOME")
        .replace(/\$\{?(\w+)\}?/g, (_, name: string) => env[name] ?? ""),
    )
    .filter((word) => word !== "" && !word.startsWith("-"));
}

/** The interpreter of a script is a program too. */
function firstLineOf(file: string): string {
  try {
    const [descriptor, start] = [openSync(file, "r"), Buffer.alloc(200)];
    readSync(descriptor, start);
    closeSync(descriptor);
    return /^#![^\n\0]*/.exec(start.toString())?.[0] ?? "";
  } catch {
    // A program need not be readable.
    return "";
  }
}
