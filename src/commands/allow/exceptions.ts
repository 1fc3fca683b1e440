// Works out which `allow` entries some files need, by running the checks on them.
import { checkIds, checkNamed } from "../../checks/registry.js";
import { runChecks } from "../../engine/checks/run-checks.js";
import type { Finding } from "../../findings/finding.js";
import { diffCommits, listCommits } from "../../git/history.js";
import type { WorkingSession } from "../../git/session.js";
import { createAllowEntry } from "../../policy/allow.js";
import { secretsAdvice } from "../../policy/read-allow.js";
import type { AllowEntry, LoadedPolicy, Policy } from "../../policy/types.js";
import { pathspec } from "../../shell/quote.js";
import { stagedSnapshot } from "../../snapshot/staged.js";
import { isRegularFile, type Change, type Snapshot } from "../../snapshot/types.js";
import { once, unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { gitVariablePrefix } from "../../system/program-name.js";
import { isInTarget, resolveTargets, targetExists } from "../targets.js";

export interface Exceptions {
  exceptions: { target: string; entry: AllowEntry }[];
  /** One for each file that keeps an error. */
  notices: string[];
}

const sizeChecks = ["large-files", "commit-size"];

/** Throws if a path is not in the index, or has nothing that can be allowed. */
export async function findExceptions(
  session: WorkingSession,
  { policy }: LoadedPolicy,
  paths: string[],
  reason: string,
): Promise<Exceptions> {
  const { root } = session.repository;
  const { snapshot: staged } = await stagedSnapshot(session);
  const whole = once(async () => (await stagedSnapshot(session, [])).snapshot);
  const result: Exceptions = { exceptions: [], notices: [] };
  for (const target of resolveTargets(root, staged.tree, paths)) {
    const isOwn = ({ path }: { path: string }): boolean => isInTarget(path, target);
    // A committed file is checked as if new, which is how the push or the branch that adds it sees it.
    const snapshot = staged.changes.some(isOwn) ? staged : await whole();
    const files = snapshot.changes.filter(isOwn);
    if (files.length === 0) throw notStaged(root, target, targetExists(root, staged.tree, target));

    if (snapshot !== staged) await takeLargestUnpushedSizes(session, files, target);
    const { checks, remaining } = await findFailingChecks(snapshot, policy, target);
    const obstacle = remaining[0] && explainRemaining(target, remaining[0]);
    if (checks.length === 0) throw obstacle ?? nothingToAllow(target);
    if (obstacle) result.notices.push(`${obstacle.message}. ${obstacle.hint}`);
    const largest = files.reduce((most, { size }) => Math.max(most, size), 0);
    const size = checks.some((check) => sizeChecks.includes(check)) ? largest : 0;
    result.exceptions.push({ target, entry: createAllowEntry(target, checks, reason, size) });
  }
  return result;
}

/** Raises each file's size to that of its largest unpushed version, since a push checks them all. */
async function takeLargestUnpushedSizes(
  { repository, objects }: WorkingSession,
  files: Change[],
  target: string,
): Promise<void> {
  if (!repository.head) return;
  const commits = await listCommits(repository, [repository.head], [], ["--remotes"]);
  const versions = (await diffCommits(repository, commits)).filter(
    (version) => isRegularFile(version) && isInTarget(version.path, target),
  );
  const sizes = await objects.sizes(versions);
  const byPath = new Map(files.map((file) => [file.path, file]));
  for (const [index, { path }] of versions.entries()) {
    const file = byPath.get(path);
    if (file) file.size = Math.max(file.size, sizes[index] ?? 0);
  }
}

/**
 * A file that one check refuses is kept from the others. So the checks run again with each new
 * exception, until they find no more.
 */
async function findFailingChecks(
  snapshot: Snapshot,
  policy: Policy,
  target: string,
): Promise<{ checks: string[]; remaining: Finding[] }> {
  const rules = policy.rules.filter(({ check }) => !checkNamed(check).needsMessages);
  const isWanted = (path: string): boolean => isInTarget(path, target);
  const isFailure = ({ level, check, path, suggestions }: Finding): boolean =>
    (path === undefined ? check === "commit-size" : isWanted(path)) &&
    (level === "error" || suggestions.some(({ action }) => action === "allow"));
  for (let tried: string[] = []; ;) {
    const allow = [...(policy.allow ?? []), createAllowEntry(target, tried, "")];
    const { findings } = await runChecks({
      snapshot,
      policy: { ...policy, rules, allow },
      isWanted,
    });
    const remaining = findings.filter(isFailure);
    const failing = unique(remaining.map(({ check }) => check));
    const untried = failing.filter((id) => id !== "secrets" && !tried.includes(id));
    if (untried.length === 0)
      return {
        checks: checkIds.filter((id) => tried.includes(id) && !failing.includes(id)),
        remaining,
      };
    tried = [...tried, ...untried];
  }
}

function explainRemaining(
  target: string,
  { check, path = target, line, hint }: Finding,
): StagegateError {
  const place = line === undefined ? path : `${path}:${line}`;
  return check === "secrets"
    ? new StagegateError(`${place} holds a secret, which allow does not cover`, secretsAdvice)
    : new StagegateError(`${place} fails ${check} in a way that allow does not cover`, hint);
}

function notStaged(root: string, target: string, isOnDisk: boolean): StagegateError {
  return isOnDisk
    ? new StagegateError(
        `${target} is not staged, so it has no errors yet`,
        `Stage it first: ${gitVariablePrefix(root)}git add -f -- ${pathspec(target)}`,
      )
    : new StagegateError(`there is no file ${target}`, "To list the staged files: git status");
}

function nothingToAllow(target: string): StagegateError {
  return new StagegateError(
    `${target} fails no built-in check, so there is nothing to allow`,
    "To keep a file from a task, list it under that task's exclude in the policy.",
  );
}
