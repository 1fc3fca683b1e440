import { resolve } from "node:path";
import { judgeStaged } from "./engine/judge-staged.js";
import { withWorkingSession } from "./git/session.js";
import { toReport } from "./report/json.js";
import type { Report } from "./report/types.js";

export type { Report, ReportFinding, ReportSummary } from "./report/types.js";

export interface CheckOptions {
  /** Any folder of the repository. By default, the current one. */
  cwd?: string;
  /** Judge every file in the index, as if it were new. */
  all?: boolean;
  /** Run only these checks and tasks. */
  only?: string[];
  skip?: string[];
  /** A policy file to use in place of the repository's, relative to `cwd`. */
  config?: string;
}

/**
 * Does what `stagegate check --format json` does, and prints nothing. Where the command exits
 * with 2, this rejects with an Error whose `hint`, if it has one, names the way out.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const { cwd = ".", all, only, skip } = options;
  const config = options.config === undefined ? undefined : resolve(cwd, options.config);
  return toReport(
    await withWorkingSession(cwd, (session) => judgeStaged(session, { all, only, skip, config })),
  );
}
