// Resolves the file names in a tool's output to paths from the repository root.
import { statSync } from "node:fs";
import { isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import type { CommandLocation } from "../../checkout/environment.js";
import { memoize, unique } from "../../system/collections.js";
import { isInside } from "../../system/files.js";
import { encodeName, foldersAbove } from "../../text/paths.js";
import type { Locate } from "./types.js";

/**
 * Only a file that exists is resolved, so that a line such as `12:30:05 starting` is no diagnostic.
 */
export function createLocator({ folder, root }: CommandLocation, cwd: string): Locate {
  const isFile = (path: string): boolean =>
    path !== "" && !/^\.\.\/|\0/.test(path) && existsAsFile(join(folder, path));
  return memoize((name) => {
    const spellings = unique([name, name.replaceAll("\\", "/")]);
    return spellings.flatMap(candidates).find(isFile);
  });

  function candidates(name: string): string[] {
    // Cargo names files from the top of its workspace, wherever it runs.
    if (!isAbsolute(name))
      return foldersAbove(`${cwd}_`)
        .reverse()
        .map((above) => posix.join(above, name));
    const top = [folder, root].find((candidate) => isInside(candidate, resolve(name)));
    return top === undefined ? [] : [relative(top, name).replaceAll(sep, "/")];
  }
}

function existsAsFile(path: string): boolean {
  try {
    return statSync(encodeName(path), { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // Any line of output may be tried as a file name, and may be too long for the file system.
    return false;
  }
}
