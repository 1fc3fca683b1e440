// Describes another hook runner, such as husky. Each runner's folder declares one `Runner`, and
// registry.ts lists them.

export type RunnerName = "husky" | "lefthook" | "simple-git-hooks" | "pre-commit" | "lint-staged";

export interface Runner {
  name: RunnerName;
  /**
   * A line that the runner writes into its hook scripts. A script that only calls it must not
   * match.
   */
  scriptSignature?: RegExp;
  /** The runner's npm packages. Its key in package.json is one of these names too. */
  packages: string[];
  /** The commands in package scripts that install the runner's hooks. */
  installCommands?: RegExp[];
  /** Whether a policy may list the runner under `replaces`. */
  isReplaceable?: boolean;
}
