// Finds `sh`, and builds the arguments with which Node spawns it, on Windows too.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export interface ShellCall {
  file: string;
  args: string[];
  options: { windowsVerbatimArguments?: boolean; argv0?: string };
}

/**
 * What to pass to `spawn` to run sh with these arguments. On Windows, Git's sh splits its own
 * command line, and treats `'`, `[]` and `{}` outside double quotes as syntax. Node quotes only a
 * word with a space or a quote, so every word is quoted here.
 */
export function shellCall(args: string[], platform: string = process.platform): ShellCall {
  const file = shellPath();
  if (platform !== "win32") return { file, args, options: {} };
  return {
    file,
    args: args.map((word) => `"${word.replace(/["\\]/g, "\\$&")}"`),
    options: { windowsVerbatimArguments: true, argv0: `"${file}"` },
  };
}

/** The path of sh. On Windows, Git's sh is on PATH under a hook, and near git.exe otherwise. */
export function shellPath(): string {
  if (process.platform !== "win32") return "/bin/sh";
  const folders = (process.env.PATH ?? "").split(delimiter);
  const besideGit = folders
    .filter((folder) => existsSync(join(folder, "git.exe")))
    .flatMap((folder) => [join(folder, "..", "bin"), join(folder, "..", "..", "bin")]);
  return (
    [...besideGit, ...folders].map((folder) => join(folder, "sh.exe")).find(existsSync) ?? "sh"
  );
}
