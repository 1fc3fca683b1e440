// What every hook runner's folder declares about it. registry.ts lists them.

export type RunnerName = "husky" | "lefthook" | "simple-git-hooks" | "pre-commit" | "lint-staged";

export interface Runner {
  name: RunnerName;
  /** A line that it writes into its hook scripts. A script that merely calls it must not match. */
  scriptSignature?: RegExp;
  /** The npm packages that bring it. Its key in package.json is one of these names too. */
  packages: string[];
  /** The commands in package scripts that install its hooks. */
  installCommands?: RegExp[];
  /** A policy may list it under `replaces`. */
  isReplaceable?: boolean;
}
