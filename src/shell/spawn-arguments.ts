import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export interface ShellCall {
  file: string;
  args: string[];
  options: { windowsVerbatimArguments?: boolean; argv0?: string };
}

/**
 * Git's sh splits its own command line on Windows, and outside double quotes it takes `'`, `[]`
 * and `{}` as syntax. Node quotes only a word with a space or a quote, so all are quoted here.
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

/** On Windows it is Git's sh, which is on PATH under a hook, and beside git.exe otherwise. */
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
