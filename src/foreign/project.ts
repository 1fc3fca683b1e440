/** What a conversion may ask about the project. Paths count from its root. */
export interface Project {
  /** The working copy's text, or nothing if there is no such file. */
  read(path: string): string | undefined;
  /** The tracked paths that end in this file name. */
  named(name: string): string[];
  isTracked(path: string): boolean;
  /** As git has it, since that is what the checkout gets. */
  isExecutable(path: string): boolean;
}
