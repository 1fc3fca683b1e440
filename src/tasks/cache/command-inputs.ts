// Finds the programs, scripts and environment variables that a task's command line depends on, for
// its cache key. It goes by the words of the command and runs nothing.
import { delimiter, dirname, isAbsolute, join, posix, relative } from "node:path";
import type { Dependencies } from "../../checkout/dependencies/types.js";
import { taskSearchPath } from "../../checkout/programs.js";
import type { Session } from "../../git/session.js";
import type { Entry, Tree } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import { isPackageManager, scriptsNamedBy } from "../../shell/package-scripts.js";
import { variablesReadBy, extractWords } from "../../shell/words.js";
import { isRegularFile, modes } from "../../snapshot/types.js";
import { readIfPresent, readStats } from "../../system/files.js";
import { parseScripts } from "../../text/package-json.js";
import { parentFolder, foldersAbove } from "../../text/paths.js";
import type { ProgramFile } from "./program-file.js";
import { variablesThatCount } from "./variables.js";

export interface CommandInputs {
  /** Tracked files that the command names, or that its scripts do. */
  files: Entry[];
  programs: ProgramFile[];
  /** The environment variables that may affect the result, each as NAME=value. */
  variables: string[];
  /** The folders of the task's PATH. */
  searchPath: string[];
}

/** What a command can use from outside the snapshot. */
export interface ExternalInputs {
  dependencies: Dependencies;
  readProgram: (file: string) => ProgramFile | undefined;
}

const largestScript = 64 * 1024;
const suffixes = process.platform === "win32" ? ["", ".exe"] : [""];
const interpreter = /(^|\/)((ba|da|z)?sh|node|python[\d.]*|ruby|perl|php|source|\.)$/;
const changesFolder = /^(cd|pushd|-C|--(prefix|dir|cwd))$/;
const inWorkspaces = /^(-[rwF]|-ws|--(recursive|filter)|(--)?workspaces?)$/;

export async function findCommandInputs(
  { repository, objects }: Session,
  task: Task,
  tree: Tree,
  { dependencies, readProgram }: ExternalInputs,
): Promise<CommandInputs> {
  const root = repository.cwd;
  const env = { ...process.env, ...task.env };
  const path = task.env?.PATH?.split(delimiter) ?? [
    // Under a hook, git puts its own folder first on PATH. `git` would then resolve to another file
    // than in a terminal.
    ...taskSearchPath(root, task, dependencies).filter((folder) => folder !== env.GIT_EXEC_PATH),
    dirname(process.execPath),
  ];
  const texts = new Set([task.run]);
  // Which folder a word is relative to is not worked out. Each word is tried in all these folders.
  const folders = new Set([task.cwd]);
  const files = new Map<string, Entry>();
  const programs = new Set<ProgramFile>();
  const outsideFolders = new Set<string>();

  // The word is joined even if it starts with a slash: of "$(dirname "$0")/lib.sh", only "/lib.sh"
  // is known.
  const candidatePaths = (word: string): string[] =>
    Array.from(folders, (folder) => posix.join(folder || ".", word));

  async function addScript(entry: Entry): Promise<void> {
    folders.add(parentFolder(entry.path));
    const [size = 0] = isRegularFile(entry) ? await objects.sizes([entry]) : [Infinity];
    if (size <= largestScript) texts.add(String((await objects.read([entry]))[0]));
  }

  async function addProgram(program: ProgramFile): Promise<void> {
    const { path, shebang } = program;
    programs.add(program);
    const tracked = tree.get(relative(root, path).replaceAll("\\", "/"));
    if (tracked) files.set(tracked.path, tracked);
    if (tracked) await addScript(tracked);
    else texts.add(shebang);
    // pnpm's programs are shell scripts that start Node.
    if (path.includes("node_modules")) texts.add("node");
  }

  /** A script from outside the project may load the files beside it. */
  async function addOutsideScript(program: ProgramFile): Promise<void> {
    if (programs.has(program)) return;
    await addProgram(program);
    const isShellScript = /\bsh\b|bash/.test(program.shebang) || program.path.endsWith(".sh");
    if (!isShellScript || (readStats(program.path)?.size ?? 0) > largestScript) return;
    outsideFolders.add(dirname(program.path));
    texts.add(String(readIfPresent(program.path)));
  }

  async function follow(word: string, previous: string): Promise<void> {
    const isRun = interpreter.test(previous);
    const entries = new Set(candidatePaths(word).flatMap((candidate) => tree.get(candidate) ?? []));
    for (const entry of entries) {
      files.set(entry.path, entry);
      if (entry.mode === modes.symlink) {
        const target = String((await objects.read([entry]))[0]);
        const outside = isAbsolute(target) ? readProgram(target) : undefined;
        const inside = tree.get(posix.join(parentFolder(entry.path), target));
        if (outside) await addOutsideScript(outside);
        if (inside) entries.add(inside);
      }
      if (isRun || entry.mode === modes.executable || word.endsWith(".sh")) await addScript(entry);
    }
    if (word.includes("/")) {
      // Only a file that is run counts. Any other may be a file that the task writes to, such as a
      // log.
      const program = isAbsolute(word) ? readProgram(word) : undefined;
      if (program && (program.isExecutable || isRun)) await addOutsideScript(program);
      for (const folder of outsideFolders) {
        const sibling = readProgram(join(folder, word));
        if (sibling) await addOutsideScript(sibling);
      }
      return;
    }
    const program = path
      .flatMap((folder) =>
        suffixes.flatMap((suffix) => readProgram(join(folder, word + suffix)) ?? []),
      )
      .find(({ isExecutable }) => isExecutable);
    if (program) await addProgram(program);
  }

  async function packageScripts(words: string[]): Promise<Record<string, string>[]> {
    if (!words.some(isPackageManager)) return [];
    const nearest = (folder: string): Entry[] =>
      foldersAbove(`${folder}_`)
        .flatMap((above) => tree.get(`${above}package.json`) ?? [])
        .slice(-1);
    const manifests = words.some((word) => inWorkspaces.test(word))
      ? tree.named("package.json")
      : [...folders].flatMap(nearest);
    for (const manifest of manifests) {
      files.set(manifest.path, manifest);
      folders.add(parentFolder(manifest.path));
    }
    return (await objects.read(manifests.filter(isRegularFile))).map((text) =>
      parseScripts(String(text)),
    );
  }

  // A script that is found is added to `texts`, so this loop visits it too.
  for (const text of texts) {
    const all = extractWords(text, { ...env, STAGEGATE_WORKTREE: root });
    for (const word of all.filter((_, index) => changesFolder.test(all[index - 1] ?? "")))
      for (const folder of candidatePaths(`${word}/`))
        if (folder === "./" || tree.hasFolder(folder)) folders.add(folder.replace(/^\.\/$/, ""));
    const words = all.filter((word) => !word.startsWith("-"));
    for (const scripts of await packageScripts(all))
      for (const line of scriptsNamedBy(words, scripts)) texts.add(line);
    for (const [index, word] of words.entries()) await follow(word, words[index - 1] ?? "");
  }

  return {
    files: [...files.values()],
    programs: [...programs],
    variables: variablesThatCount(env, [...texts].flatMap(variablesReadBy)),
    searchPath: path,
  };
}
