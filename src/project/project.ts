import type { FileReader } from "../text/manifest.js";

/** What a conversion may ask about the project. Paths count from its root. */
export interface Project extends FileReader {
  /** The tracked paths that end in this file name. */
  named(name: string): string[];
  /** The names in a folder on disk, sorted. */
  list(folder: string): string[];
  isTracked(path: string): boolean;
  /** As git has it, since that is what the checkout gets. */
  isExecutable(path: string): boolean;
}
