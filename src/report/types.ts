// The public types of the JSON report, which the API returns too.

/** The JSON report. `schemas/report.schema.json` describes the same. */
export interface Report {
  version: 1;
  /** False when any finding is an error. */
  ok: boolean;
  findings: ReportFinding[];
  summary: ReportSummary;
  /** Things worth knowing that are not problems in the change. */
  notices: string[];
  /** The policy's `allow` entries. Present when it has any. */
  allowed?: ReportAllowEntry[];
}

export interface ReportAllowEntry {
  files: (string | { regex: string })[];
  checks: string[];
  /** In bytes. */
  max?: number;
  reason: string;
  /** The changed files that the entry covered in this run. */
  paths: string[];
}

export interface ReportFinding {
  /** The id of the check, or the name of the task. */
  check: string;
  level: "error" | "warn";
  /** From the repository root. A byte that is not UTF-8 appears as U+DC00 plus its value. */
  path?: string;
  line?: number;
  /** In Unicode code points, from 1. */
  column?: number;
  commit?: string;
  message: string;
  hint: string;
  /** Whether `stagegate fix` can fix the problem. */
  fixable: boolean;
  /** What a task printed. */
  output?: string;
}

export interface ReportSummary {
  files: number;
  /** Present when commits were checked. */
  commits?: number;
  errors: number;
  warnings: number;
  /** The checks and tasks of the policy that did not run. */
  skipped: string[];
  /** The tasks whose results came from an earlier run. Present when there are any. */
  remembered?: string[];
}
