// Resolves the revisions that a user gives to commits and merge bases, with errors that explain a
// shallow clone or a missing fetch.
import { quote } from "../shell/quote.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import {
  listCommits,
  findMergeBases,
  dropAncestors,
  resolveCommits,
  type Commit,
} from "./history.js";
import type { Repository } from "./repository.js";
import { gitLines, gitText } from "./run.js";
import { findCutOffCommits, readShallowCommits, shallowCloneError } from "./shallow.js";

/** The commits of `to` since its merge base with `from`, or an error that says how to fetch them. */
export async function listCommitsSince(
  repository: Repository,
  from: string,
  to: string,
): Promise<{ tip: string; bases: string[]; commits: Commit[] }> {
  const [start, tip] = await resolveCommits(repository, [from, to]);
  if (!tip) throw await unknownRevision(repository, to);
  if (!start) throw await unknownRevision(repository, from);
  const [bases, commits] = await Promise.all([
    findMergeBases(repository, start, tip),
    listCommits(repository, [tip], [start]),
  ]);
  const mayLackBase = bases.length === 0 && (await findCutOffCommits(repository)).size > 0;
  if (mayLackBase || commits.some(({ mayBeKnown }) => mayBeKnown)) {
    throw shallowCloneError(
      `lacks the history back to the merge base of ${from} and ${to}`,
      await findRemoteOf(repository, from),
    );
  }
  if (bases.length === 0)
    throw new StagegateError(
      `${from} and ${to} have no history in common`,
      "Set --from to the branch that this work started from.",
    );
  return { tip, bases, commits };
}

/** The newest merge bases of HEAD with these revisions. */
export async function findMergeBasesWithHead(
  repository: Repository,
  revisions: string[],
): Promise<string[]> {
  const ranges = await Promise.all(
    revisions.map((from) => listCommitsSince(repository, from, "HEAD")),
  );
  return dropAncestors(repository, unique(ranges.flatMap(({ bases }) => bases)));
}

/** The remote that a revision such as `origin/main` names. */
async function findRemoteOf(repository: Repository, revision: string): Promise<string | undefined> {
  return (await gitLines(repository, ["remote"])).find((name) => revision.startsWith(`${name}/`));
}

async function unknownRevision(repository: Repository, name: string): Promise<StagegateError> {
  const message = `"${name}" names no commit in this repository`;
  if (/^0{40,}$/.test(name))
    return new StagegateError(
      message,
      "CI passes an all-zero id for a new branch. In that case, compare with the default branch, as in --from origin/main.",
    );
  const isShallow = readShallowCommits(repository).size > 0;
  const remote = await findRemoteOf(repository, name);
  const branch = remote && name.slice(remote.length + 1).replace(/[~^].*/, "");
  const fetch = [
    "git fetch",
    ...(isShallow ? ["--unshallow"] : []),
    ...(remote
      ? [remote, `+refs/heads/${branch}:refs/remotes/${remote}/${branch}`].map(quote)
      : []),
  ];
  return new StagegateError(
    message,
    `${isShallow ? "This clone is shallow." : "Check the spelling."} If it has not been fetched: ${fetch.join(" ")}`,
  );
}

/** The full name of the ref that a revision names, or else the revision unchanged. */
export async function resolveFullRefName(
  repository: Repository,
  revision: string,
): Promise<string> {
  const command = [
    "rev-parse",
    "-q",
    "--verify",
    "--symbolic-full-name",
    "--end-of-options",
    revision,
  ];
  return (await gitText(repository, command, { allow: [1] })) || revision;
}
