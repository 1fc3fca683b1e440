// Finds where a shallow clone's history really ends. `git fetch --depth` hides the parents of the
// commits that it fetches even if the clone has them, which makes old commits look new.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { quote } from "../shell/quote.js";
import { StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import type { Repository } from "./repository.js";
import { gitLines, unlessGitFails, withVariables, type GitContext } from "./run.js";
import { createScratch, type Scratch } from "./scratch.js";

const knownCutOffs = new WeakMap<Repository, Promise<Set<string>>>();
const lines = (items: Iterable<string>): string => [...items, ""].join("\n");

/** The commits that git treats as having no parents. Empty unless the clone is shallow. */
export function readShallowCommits({ commonFolder }: Repository): Set<string> {
  return new Set(readIfPresent(join(commonFolder, "shallow"))?.toString().match(/\w+/g));
}

/** The shallow commits whose history the clone does lack. */
export function findCutOffCommits(repository: Repository): Promise<Set<string>> {
  const shallow = readShallowCommits(repository);
  if (shallow.size === 0) return Promise.resolve(shallow);
  const cutOff =
    knownCutOffs.get(repository) ??
    withScratch(repository, (scratch) => dropComplete(scratch, shallow));
  knownCutOffs.set(repository, cutOff);
  return cutOff;
}

/** Calls `walk` with a context in which git follows every parent that the clone has. */
export async function withAvailableHistory<Result>(
  repository: Repository,
  walk: (context: GitContext) => Promise<Result>,
): Promise<Result> {
  const cutOff = await findCutOffCommits(repository);
  if (cutOff.size === readShallowCommits(repository).size) return walk(repository);
  return withScratch(repository, (scratch) => walk(cutOffAt(repository, scratch, cutOff)));
}

/** The error for history that the clone lacks. `remote` is the one to fetch it from. */
export function shallowCloneError(problem: string, remote?: string): StagegateError {
  return new StagegateError(
    `this clone is shallow, and ${problem}`,
    `In CI, ask for a full clone (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab). Or fetch the rest: ${unshallowCommand(remote)}`,
  );
}

export function unshallowCommand(remote?: string): string {
  return `git fetch --unshallow${remote ? ` ${quote(remote)}` : ""}`;
}

async function dropComplete(scratch: Scratch, shallow: Set<string>): Promise<Set<string>> {
  // The isolated repository is not shallow, and does not fetch what a partial clone lacks.
  const isolated = scratch.isolatedGit();
  const input = lines(shallow);
  const commits = (
    await gitLines(
      isolated,
      ["rev-list", "--no-walk", "--parents", "--ignore-missing", "--stdin"],
      {
        input,
      },
    )
  ).map((line) => line.split(" "));
  const found = new Set(
    await gitLines(isolated, ["cat-file", "--batch-check=%(objectname)"], {
      input: lines(commits.flatMap((ids) => ids.slice(1))),
    }),
  );
  const complete = new Set(
    commits.flatMap(([id = "", ...parents]) => (parents.every((one) => found.has(one)) ? id : [])),
  );
  if (complete.size === 0) return shallow;
  const cutOff = new Set([...shallow].filter((id) => !complete.has(id)));
  // Nothing protects a hidden commit from `git gc`, so older commits may be gone.
  const walked = await unlessGitFails(
    gitLines(cutOffAt(isolated, scratch, cutOff), ["rev-list", "--count", "--stdin"], {
      input: lines(complete),
    }),
  );
  return walked ? cutOff : shallow;
}

function cutOffAt(context: GitContext, scratch: Scratch, commits: Set<string>): GitContext {
  const file = join(scratch.newFolder(), "shallow");
  writeFileSync(file, lines(commits));
  return withVariables(context, { GIT_SHALLOW_FILE: file });
}

async function withScratch<Result>(
  repository: Repository,
  work: (scratch: Scratch) => Promise<Result>,
): Promise<Result> {
  const scratch = createScratch(repository);
  try {
    return await work(scratch);
  } finally {
    scratch.remove();
  }
}
