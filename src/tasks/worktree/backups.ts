// A task in the working tree needs the earlier fixes on disk, and makes its own there. Such files
// are only borrowed: they are given back before the fixes are applied, as all are, with an undo.
import { replaceWorkingFile, type FileState } from "../../fix/working-file.js";
import { requireWorkingTree, type Repository } from "../../git/repository.js";
import { diskPath, readStamp } from "../../system/files.js";

export interface Backups {
  /** Whether the file is borrowed, and nobody else has saved it since. */
  isUnchanged(path: string): boolean;
  /** The file is ours as it is now. The first `original` counts; undefined stands for no file. */
  add(path: string, original: FileState | undefined): void;
  /** Leaves alone what someone has saved since it was last taken. */
  restore: () => void;
}

export function createBackups(repository: Repository): Backups {
  const backups = new Map<string, { original?: FileState; stamp: string }>();
  const stampAt = (path: string): string => readStamp(diskPath(repository.cwd, path));
  return {
    isUnchanged: (path) => backups.get(path)?.stamp === stampAt(path),
    add: (path, original) =>
      backups.set(path, { ...(backups.get(path) ?? { original }), stamp: stampAt(path) }),
    restore() {
      for (const [path, { original, stamp }] of backups)
        replaceWorkingFile(requireWorkingTree(repository), path, stamp, original);
      backups.clear();
    },
  };
}
