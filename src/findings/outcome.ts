// Defines `Outcome`, which the engine returns and every report format is made from.
import type { Finding } from "./finding.js";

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
  /** For a preview: the fixes as a patch. */
  patch?: string;
  notices: string[];
  /** Lines for `--verbose`. */
  details: string[];
}
