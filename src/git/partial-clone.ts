// Detects a partial clone, and fetches the blobs that it lacks.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";
import { git, gitLines, withVariables } from "./run.js";
import type { Scratch } from "./scratch.js";

export function isPartialClone({ objectFolder }: Repository): boolean {
  const packs = join(objectFolder, "pack");
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith(".promisor"));
}

/** Fetches in one request what `cat-file` would fetch blob by blob. */
export async function fetchMissing(
  repository: Repository,
  scratch: Scratch,
  oids: string[],
): Promise<void> {
  if (oids.length === 0) return;
  const answers = await gitLines(scratch.isolatedGit(), ["cat-file", "--batch-check", "--buffer"], {
    input: `${oids.join("\n")}\n`,
  });
  const missing = answers.filter((line) => line.endsWith(" missing"));
  if (missing.length === 0) return;
  const settings = await gitLines(
    repository,
    ["config", "--get-regexp", "^(remote\\..*\\.promisor|extensions\\.partialclone)$"],
    { allow: [1] },
  );
  const remote = settings
    .map((line) => /^remote\.(.*)\.promisor true$|^extensions\.partialclone (.*)$/.exec(line))
    .map((match) => match?.[1] ?? match?.[2])
    .find(Boolean);
  if (!remote) return;
  await git(
    withVariables(repository, { GIT_INDEX_FILE: undefined }),
    [
      ...["fetch", "--quiet", "--no-tags", "--no-write-fetch-head", "--no-auto-gc"],
      ...["--recurse-submodules=no", "--filter=blob:none", "--stdin", "--", remote],
    ],
    {
      config: ["fetch.negotiationAlgorithm=noop"],
      input: missing.map((line) => line.replace(" missing", "\n")).join(""),
    },
  );
}
