// Declares lint-staged, and nano-staged, which takes the same kind of config. Neither installs
// hooks.
import type { Runner } from "../runner.js";

export const stagedTools: StagedTool[] = ["lint-staged", "nano-staged"];

export const lintStaged: Runner = { name: "lint-staged", packages: stagedTools };

export type StagedTool = "lint-staged" | "nano-staged";
