import type { Finding } from "./finding.js";

/** The result of a run, from which every format is made. */
export interface Outcome {
  findings: Finding[];
  files: number;
  /** Set when commits were judged. */
  commits?: number;
  /** Set when only a message was. */
  isMessage?: boolean;
  policyFile?: string;
  /** The checks and tasks that ran, and those that did not though the policy has them. */
  checks: string[];
  tasks: string[];
  skipped: string[];
  /** The tasks whose results came from an earlier run. */
  cached: string[];
  /** The files that were mended in the index, and by which checks and tasks. */
  fixed: { path: string; by: string[] }[];
  /** For a preview: the fixes as a patch. */
  patch?: string;
  notices: string[];
  /** Lines for `--verbose`. */
  details: string[];
}
