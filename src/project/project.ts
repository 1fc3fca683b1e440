// The read-only view of a project's files that `init`, `migrate` and `doctor` work from.
import type { FileReader } from "../text/package-json.js";

/** Read access to a project's files. Paths are relative to its root. */
export interface Project extends FileReader {
  /** The tracked paths that end in this file name. */
  named(name: string): string[];
  /** The names in a folder on disk, sorted. */
  list(folder: string): string[];
  isTracked(path: string): boolean;
  /** Goes by the mode that git has recorded, since a task's checkout gets that mode. */
  isExecutable(path: string): boolean;
}
