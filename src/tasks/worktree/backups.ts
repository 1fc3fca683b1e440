// A task in the working tree needs the earlier fixes on disk, and makes its own there. Such files
// are only borrowed: they are given back before the fixes are applied, as all are, with an undo.
import { replaceWorkingFile, type FileState } from "../../fix/working-file.js";
import { requireWorkingTree, type Repository } from "../../git/repository.js";
import { diskPath, stampOf } from "../../system/files.js";

export interface Loans {
  /** Whether the file is borrowed, and nobody else has saved it since. */
  isHeld(path: string): boolean;
  /** The file is ours as it is now. The first `original` counts; undefined stands for no file. */
  take(path: string, original: FileState | undefined): void;
  /** Leaves alone what someone has saved since it was last taken. */
  giveBack: () => void;
}

export function createLoans(repository: Repository): Loans {
  const loans = new Map<string, { original?: FileState; stamp: string }>();
  const stampAt = (path: string): string => stampOf(diskPath(repository.cwd, path));
  return {
    isHeld: (path) => loans.get(path)?.stamp === stampAt(path),
    take: (path, original) =>
      loans.set(path, { ...(loans.get(path) ?? { original }), stamp: stampAt(path) }),
    giveBack() {
      for (const [path, { original, stamp }] of loans)
        replaceWorkingFile(requireWorkingTree(repository), path, stamp, original);
      loans.clear();
    },
  };
}
