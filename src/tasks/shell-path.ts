import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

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
