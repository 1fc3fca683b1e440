// Temporary folders for one run, and an isolated repository in which git ignores the user's
// settings.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { once } from "../system/collections.js";
import { encodeName } from "../text/paths.js";
import type { Repository } from "./repository.js";
import type { GitContext } from "./run.js";

/** Temporary space for one run, created on first use. */
export interface Scratch {
  newFolder(): string;
  /**
   * An empty repository that can read the real one's objects. It has none of the personal
   * settings, excludes or attributes, and never fetches.
   */
  isolatedGit(workTree?: string): GitContext;
  remove(): void;
}

export function createScratch(repository: Repository): Scratch {
  let top: string | undefined;
  let count = 0;

  function newFolder(): string {
    top ??= makeTemporaryFolder(repository);
    const folder = join(top, String(count++));
    mkdirSync(folder);
    return folder;
  }

  const gitFolder = once(() => {
    const folder = newFolder();
    const settings = [
      "excludesFile =",
      "attributesFile =",
      "ignoreCase = false",
      "precomposeUnicode = false",
      // Git for Windows needs this for deep paths, and the user's own setting is not read here.
      "longpaths = true",
    ];
    writeGitFolder(folder, repository, settings.map((line) => `\t${line}\n`).join(""));
    return folder;
  });

  return {
    newFolder,
    isolatedGit(workTree) {
      const inherited = Object.entries(repository.env).filter(
        // On a server, GIT_ALTERNATE_OBJECT_DIRECTORIES points to the objects from before the push.
        ([name]) => !name.startsWith("GIT_") || /^GIT_(ALTERNATE_OBJ|EXEC_PATH|TRACE)/.test(name),
      );
      const env = {
        ...Object.fromEntries(inherited),
        GIT_DIR: gitFolder(),
        GIT_WORK_TREE: workTree,
        GIT_CONFIG_GLOBAL: "/dev/null",
        GIT_CONFIG_NOSYSTEM: "1",
        GIT_ATTR_NOSYSTEM: "1",
        GIT_FLUSH: "0",
      };
      return { cwd: workTree ?? gitFolder(), env };
    },
    remove() {
      try {
        if (top) rmSync(top, { recursive: true, force: true, maxRetries: 3 });
      } catch {
        // After a failure, another git process may still be writing here. An error from the
        // cleanup would hide that failure.
      }
    },
  };
}

/**
 * Writes a minimal git folder that reads the real repository's objects as alternates. `settings` is
 * config text that starts inside the [core] section.
 */
export function writeGitFolder(folder: string, repository: Repository, settings: string): void {
  mkdirSync(join(folder, "objects", "info"), { recursive: true });
  mkdirSync(join(folder, "refs"), { recursive: true });
  writeFileSync(join(folder, "objects", "info", "alternates"), `${repository.objectFolder}\n`);
  writeFileSync(join(folder, "HEAD"), "ref: refs/heads/unborn\n");
  const isSha256 = repository.objectFormat === "sha256";
  writeFileSync(
    join(folder, "config"),
    encodeName(
      `[core]\n\trepositoryFormatVersion = ${isSha256 ? 1 : 0}\n${settings}` +
        (isSha256 ? "[extensions]\n\tobjectFormat = sha256\n" : ""),
    ),
  );
}

function makeTemporaryFolder(repository: Repository): string {
  try {
    return mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "stagegate-"));
  } catch {
    return mkdtempSync(join(repository.gitFolder, "stagegate-"));
  }
}
