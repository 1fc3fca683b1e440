// Finds out which commits the remotes have. Tracking branches alone would miss a push by URL, a pushed
// tag and a branch that this clone does not fetch, so each remote is asked.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { resolveCommits } from "../../git/history.js";
import type { Repository } from "../../git/repository.js";
import { gitLines, unlessGitFails } from "../../git/run.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";

export interface Pushed {
  /** Commits that some remote has, along with their ancestors. */
  tips: string[];
  /** The remotes that did not answer, and whose tracking branches were trusted. */
  silent: string[];
}

/** Throws if a remote neither answers nor has tracking branches that can stand in for it. */
export async function findPushed(repository: Repository, tip: string): Promise<Pushed> {
  const tips = await listTrackingTips(repository, "refs/remotes");
  const silent: string[] = [];
  const remotes = await gitLines(repository, ["remote"]);
  if (remotes.length === 0 && isShallow(repository))
    throw new StagegateError(
      "this clone is shallow and has no remote, so it cannot tell what is pushed",
      "Add the remote that it came from with git remote add, then try again.",
    );
  for (const remote of remotes) {
    const answers = [];
    for (const url of await listUrls(repository, remote))
      answers.push(await askRemote(repository, url, tip));
    tips.push(...answers.flatMap((answer) => answer ?? []));
    if (!answers.includes(undefined)) continue;
    if (!(await isFullyTracked(repository, remote))) throw cannotTell(remote);
    silent.push(remote);
  }
  return { tips: unique(tips), silent };
}

export function cannotTell(remote: string): StagegateError {
  return new StagegateError(
    `cannot tell which commits ${remote} has, so nothing was changed`,
    `Try again once this works: git fetch ${remote}`,
  );
}

function listTrackingTips(repository: Repository, folder: string): Promise<string[]> {
  return gitLines(repository, ["for-each-ref", "--format=%(objectname)", folder]);
}

async function listUrls(repository: Repository, remote: string): Promise<string[]> {
  const list = (...options: string[]): Promise<string[]> =>
    gitLines(repository, ["remote", "get-url", ...options, "--", remote]);
  return unique([...(await list()), ...(await list("--push", "--all"))]);
}

/** Those of this clone's commits that the remote has. Undefined if it does not say. */
async function askRemote(
  repository: Repository,
  url: string,
  tip: string,
): Promise<string[] | undefined> {
  const listed = await unlessGitFails(
    gitLines(repository, ["ls-remote", "--heads", "--tags", "--", url]),
  );
  if (!listed) return undefined;
  const ids = unique(listed.map((line) => line.slice(0, line.indexOf("\t"))));
  const known = await resolveCommits(repository, ids);
  if (ids.length === 0 || (!known.includes(undefined) && !isShallow(repository)))
    return known.flatMap((id) => id ?? []);
  // A commit that this clone lacks, or lacks the parents of, may descend from ours. A negotiation
  // finds the commits in common, and downloads nothing.
  const negotiate = ["fetch", "--negotiate-only", `--negotiation-tip=${tip}`, "--", url];
  const config = ["protocol.version=2", "fetch.negotiationAlgorithm=consecutive"];
  const common = await unlessGitFails(gitLines(repository, negotiate, { config }));
  return common && [...common, ...known.flatMap((id) => id ?? [])];
}

/** Whether git records every branch that this clone pushes to the remote, with its whole history. */
async function isFullyTracked(repository: Repository, remote: string): Promise<boolean> {
  const setting = ["config", "--get-all", `remote.${remote}.fetch`];
  const refspecs = await gitLines(repository, setting, { allow: [1] });
  return (
    !isShallow(repository) &&
    refspecs.some(
      (refspec) => refspec.replace(/^\+/, "") === `refs/heads/*:refs/remotes/${remote}/*`,
    ) &&
    (await listTrackingTips(repository, `refs/remotes/${remote}/`)).length > 0
  );
}

function isShallow({ commonFolder }: Repository): boolean {
  return existsSync(join(commonFolder, "shallow"));
}
