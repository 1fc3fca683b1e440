// Finds the libraries outside the project that a task's programs may load, such as Python's
// site-packages or a global node_modules, so that its cache key changes with them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, isAbsolute, join } from "node:path";
import { unique } from "../../system/collections.js";
import type { ProgramFile } from "./program-file.js";

const searchPaths =
  "NODE_PATH PYTHONPATH MYPYPATH CLASSPATH PERL5LIB RUBYLIB GEM_HOME GEM_PATH CPATH".split(" ");
// The standard library changes only with the interpreter, which counts as a program.
const printPythonPath =
  "import os, sys; print(*(p for p in sys.path if p != os.path.dirname(os.__file__)), sep='\\n')";

export function findLibraryFolders(programs: ProgramFile[], env: NodeJS.ProcessEnv): string[] {
  const named = searchPaths.flatMap((name) => env[name]?.split(delimiter) ?? []);
  const modules = programs.flatMap(({ path }) => /^.*?[\\/]node_modules(?=[\\/])/.exec(path) ?? []);
  const pythons = programs
    .map(({ file }) => file)
    .filter((file) => /^python[\d.]*(\.exe)?$/.test(basename(file)));
  const sitePackages = unique(pythons).flatMap((python) => {
    const options = { env, cwd: dirname(python), encoding: "utf8", timeout: 10_000 } as const;
    return spawnSync(python, ["-c", printPythonPath], options).stdout?.split(/\r?\n/) ?? [];
  });
  return unique([...named, ...modules, ...sitePackages, join(homedir(), "node_modules")]).filter(
    (folder) => isAbsolute(folder) && existsSync(folder),
  );
}
