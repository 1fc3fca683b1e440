// Finds the folder and version of the stagegate package that is running.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The folder of the running package. Bundles and sources sit at different depths below it. */
export function packageRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, "hooks", "launch.sh"))) {
    if (dirname(folder) === folder) throw new Error("the package's hooks folder is missing");
    folder = dirname(folder);
  }
  return folder;
}

export function packageVersion(): string {
  const manifest = readFileSync(join(packageRoot(), "package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
