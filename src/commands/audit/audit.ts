// Collects the data for `stagegate audit`: the size of the history, problems with ignore rules, and
// large untracked files.
import { existsSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { gitignore } from "../../checks/gitignore.js";
import { withDefaults } from "../../checks/support/options.js";
import { runChecks } from "../../engine/checks/run-checks.js";
import { sortFindings } from "../../findings/finding.js";
import type { Progress } from "../../findings/progress.js";
import { readCommitTree } from "../../git/history.js";
import { readIndexTree } from "../../git/index-read.js";
import { listUntrackedFiles } from "../../git/inventory.js";
import type { Session } from "../../git/session.js";
import { emptyTree } from "../../git/tree.js";
import type { Policy, Rule } from "../../policy/types.js";
import { createSnapshot } from "../../snapshot/create.js";
import { pathToMatch, type IgnoreRule, type Tree } from "../../snapshot/types.js";
import { diskPath } from "../../system/files.js";
import { plural } from "../../text/units.js";
import { findAdvice, type Advice } from "../ignore/suggest.js";
import { measureHistory, type HistorySize } from "./history-size.js";

/** The result of an audit. docs/reports.md describes its JSON form. */
export interface Audit extends HistorySize {
  budget: number;
  /** The size from which a file counts as large. */
  large: number;
  trackedIgnored: { path: string; rule: IgnoreRule }[];
  deadRules: { path: string; line?: number; message: string; fixable: boolean }[];
  largeUntracked: { path: string; size: number }[];
  notices: string[];
  /** These two are for working out the commands, and are not in the JSON. */
  advice: Advice;
  tree: Tree;
}

export interface AuditRequest {
  budget: number;
  large: number;
  top: number;
  progress?: Progress;
}

/**
 * Audits the repository. It works before there is a policy, and writes nothing.
 */
export async function runAudit(
  session: Session,
  { budget, large, top, progress }: AuditRequest,
): Promise<Audit> {
  const { repository } = session;
  const { root, head, commonFolder } = repository;
  const tree = root
    ? await readIndexTree(repository)
    : head
      ? await readCommitTree(repository, head)
      : emptyTree();
  const untracked = root === undefined ? [] : await listUntrackedFiles(repository);
  const largeUntracked = selectLargeFiles(root ?? "", untracked, large);
  const [historySize, ignoreProblems, advice] = await Promise.all([
    measureHistory(session, tree, top, progress),
    findIgnoreProblems(session, tree),
    findAdvice(session, tree, untracked),
  ]);
  const notices = [
    ...(existsSync(join(commonFolder, "shallow"))
      ? ["This clone is shallow, so older history was not counted."]
      : []),
    ...(historySize.missingObjects > 0
      ? [
          `This clone lacks ${plural(historySize.missingObjects, "object")}, which could not be counted.`,
        ]
      : []),
  ];
  return {
    budget,
    large,
    ...historySize,
    ...ignoreProblems,
    largeUntracked,
    notices,
    advice,
    tree,
  };
}

async function findIgnoreProblems(
  session: Session,
  tree: Tree,
): Promise<Pick<Audit, "trackedIgnored" | "deadRules">> {
  const differences = tree
    .named(".gitignore")
    .map((entry) => ({ ...entry, bases: [], isDeleted: false, isUnmerged: false }));
  const snapshot = await createSnapshot(session, { kind: "whole", tree, differences });
  const rule = { check: gitignore.id, options: withDefaults(gitignore.options, {}) } as Rule;
  const policy: Policy = { rules: [rule], tasks: [], exclude: [], link: [], copy: [], push: false };
  const files = [...tree.below("")];
  const [{ findings }, rules] = await Promise.all([
    runChecks({ snapshot, policy }),
    snapshot.ignoreRules(files.map((file) => ({ path: pathToMatch(file) }))),
  ]);
  return {
    trackedIgnored: files.flatMap(({ path }, index) =>
      rules[index] ? [{ path, rule: rules[index] }] : [],
    ),
    deadRules: sortFindings(findings).map(({ path = "", line, message, fixable }) => ({
      path,
      line,
      message,
      fixable,
    })),
  };
}

function selectLargeFiles(root: string, paths: string[], large: number): Audit["largeUntracked"] {
  return paths
    .flatMap((path) => {
      const stats = lstatSync(diskPath(root, path), { throwIfNoEntry: false });
      return stats?.isFile() && stats.size > large ? [{ path, size: stats.size }] : [];
    })
    .sort((left, right) => right.size - left.size);
}
