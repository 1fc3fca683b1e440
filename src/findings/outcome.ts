// Defines `Outcome`, which the engine returns and every report format is made from.
import type { Pattern } from "../text/path-patterns.js";
import type { Finding } from "./finding.js";

/** An entry of the policy's `allow` list, which lets `files` fail `checks`. */
export interface AllowEntry {
  files: Pattern[];
  checks: string[];
  /** In bytes. A larger file is not covered. */
  max?: number;
  reason: string;
}

/** An entry, with the changed files that it covered in one run. */
export interface AppliedAllowEntry extends AllowEntry {
  paths: string[];
}

/** The result of one run of the checks and tasks. */
export interface Outcome {
  findings: Finding[];
  files: number;
  /** The number of commits, if commits were checked. */
  commits?: number;
  /** Whether only a commit message was checked. */
  isMessage?: boolean;
  policyFile?: string;
  /** `checks` and `tasks` name what ran. `skipped` names what the policy has but did not run. */
  checks: string[];
  tasks: string[];
  skipped: string[];
  /** The tasks whose results came from an earlier run. */
  cached: string[];
  /** The files that were fixed in the index, and by which checks and tasks. */
  fixed: { path: string; by: string[] }[];
  allowed: AppliedAllowEntry[];
  /** For a preview: the fixes as a patch. */
  patch?: string;
  notices: string[];
  /** Lines for `--verbose`. */
  details: string[];
}
