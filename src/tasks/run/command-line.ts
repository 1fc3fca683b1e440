// Expands `{files}` in a task's command, in several batches if the file names do not fit one
// command line.
import { isAbsolute, posix } from "node:path";
import type { Task } from "../../policy/types.js";
import { quote } from "../../shell/quote.js";
import { hasRawBytes } from "../../text/paths.js";
import { takesFiles } from "../types.js";

/** A shell script and its arguments. */
export interface Invocation {
  script: string;
  names: string[];
}

export interface CommandLine {
  task: Pick<Task, "run" | "cwd">;
  files: string[];
  args?: string[];
}

// npm and npx join their arguments into one, and Linux allows 128 KB for one. cmd.exe allows 8 KB.
const longestLine = process.platform === "win32" ? 7000 : 100_000;
// A pointer, a terminator, and the quotes that npm may add.
const overheadPerName = 12;

/**
 * One invocation, or as many as the file names need. The names are passed as arguments of the
 * script.
 */
export function buildInvocations({ task, files, args = [] }: CommandLine): Invocation[] {
  if (!takesFiles(task)) return [{ script: task.run, names: args }];
  const script = task.run.replace(/(["']?)\{files\}\1/g, () => '"$@"');
  if (files.length === 0) return [{ script, names: [] }];
  const batches: string[][] = [];
  let bytesLeft = 0;
  for (const file of files) {
    const name = relativeName(task.cwd, file);
    const cost = Buffer.byteLength(hasRawBytes(name) ? quote(name) : name) + overheadPerName;
    if (cost > bytesLeft) {
      batches.push([]);
      bytesLeft = longestLine - script.length;
    }
    batches.at(-1)?.push(name);
    bytesLeft -= cost;
  }
  return batches.map((names) => {
    // Node passes arguments as UTF-8 only, so the shell has to spell out any other bytes.
    const raw = names.filter(hasRawBytes).map(quote);
    if (raw.length === 0) return { script, names };
    return {
      script: `set -- "$@" ${raw.join(" ")}; ${script}`,
      names: names.filter((name) => !hasRawBytes(name)),
    };
  });
}

/**
 * Git's hook arguments as STAGEGATE_ARG1 to 3, because with `{files}` the file names take the place
 * of `$1`.
 */
export function argumentVariables(args?: string[]): Record<string, string> {
  if (!args) return {};
  return Object.fromEntries(
    [0, 1, 2].map((index) => [`STAGEGATE_ARG${index + 1}`, args[index] ?? ""]),
  );
}

function relativeName(folder: string, file: string): string {
  if (isAbsolute(file)) return file;
  const name = folder === "" ? file : posix.relative(`/${folder}`, `/${file}`);
  return name.startsWith("-") ? `./${name}` : name;
}
