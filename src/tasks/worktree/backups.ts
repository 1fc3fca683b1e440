// Backs up the working files that change for a task with `in: worktree`, which needs the earlier
// fixes on disk and makes its own there. The backups are restored before the fixes are applied, so
// that these fixes can be undone like any other.
import { replaceWorkingFile, type FileState } from "../../fix/working-file.js";
import { requireWorkingTree, type Repository } from "../../git/repository.js";
import { diskPath, readStamp } from "../../system/files.js";

export interface Backups {
  /** Whether the file has a backup, and nobody else has saved the file since. */
  isUnchanged(path: string): boolean;
  /**
   * Notes the file's current state as stagegate's own. The first `original` is the backup;
   * undefined stands for no file.
   */
  add(path: string, original: FileState | undefined): void;
  /** Restores the backups, except for a file that someone has saved since its last `add`. */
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
