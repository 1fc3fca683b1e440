// The package's JavaScript API, which runs `stagegate check` from another program.
import { resolve } from "node:path";
import { checkIndexOrRange } from "./engine/check.js";
import { withSession } from "./git/session.js";
import { findMissingHookWarnings } from "./install/installed-hooks.js";
import { toReport } from "./report/json.js";
import type { Report } from "./report/types.js";

export type { Report, ReportFinding, ReportSummary } from "./report/types.js";

export interface CheckOptions {
  /** Any folder of the repository. By default, the current one. */
  cwd?: string;
  /** Check every file in the index, as if it were new. */
  all?: boolean;
  /** Check the commits since the merge base with this revision, and not the index. */
  from?: string;
  /** The last commit of that range. By default, HEAD. */
  to?: string;
  /** Run only these checks and tasks. */
  only?: string[];
  skip?: string[];
  /** A policy file to use in place of the repository's, relative to `cwd`. */
  config?: string;
}

/**
 * Does what `stagegate check --format json` does, and prints nothing. Where the command exits with
 * 2, this rejects with an Error whose `hint`, if it has one, says how to fix the problem.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const { cwd = ".", all, from, to, only, skip } = options;
  const config = options.config === undefined ? undefined : resolve(cwd, options.config);
  return toReport(
    await withSession(cwd, (session) =>
      checkIndexOrRange(session, {
        all,
        from,
        to,
        only,
        skip,
        config,
        missingHooks: findMissingHookWarnings,
      }),
    ),
  );
}
