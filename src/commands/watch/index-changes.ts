// Notices when what would be committed changes. Polling a few files' timestamps several times a
// second costs next to nothing, and unlike file events it works on every kind of disk.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readIndex } from "../../git/index-read.js";
import { readNextParents, openRepository, type Repository } from "../../git/repository.js";
import { unlessGitFails } from "../../git/run.js";
import { StagegateError } from "../../system/errors.js";
import { readIfPresent, readStamp } from "../../system/files.js";
import { sha256OfParts } from "../../system/hash.js";
import { decodeName, encodeName } from "../../text/paths.js";

const pollInterval = 200;

/** Yields at once, and then whenever the staged files, the parents or the branch have changed. */
export async function* indexChanges(repository: Repository): AsyncGenerator<void> {
  let [stamps, identity]: (string | undefined)[] = [];
  for (; ; await sleep(pollInterval)) {
    const now = readStamps(repository);
    if (now === stamps) continue;
    stamps = now;
    // `git status` in an editor rewrites the index without changing an entry.
    const next = await computeCommitDigest(repository);
    if (next !== identity) yield;
    identity = next;
  }
}

function readStamps({ gitFolder, commonFolder, indexFile }: Repository): string {
  const branch = /^ref: (.*)/.exec(readHeadFile(gitFolder))?.[1];
  const files = [
    ...["HEAD", "MERGE_HEAD", "reftable/tables.list"].map((name) => join(gitFolder, name)),
    ...[branch ?? "HEAD", "packed-refs", "reftable/tables.list"].map((name) =>
      join(commonFolder, name),
    ),
  ];
  return [indexFile, ...files].map((file) => readStamp(encodeName(file))).join();
}

async function computeCommitDigest({ cwd, gitFolder }: Repository): Promise<string> {
  // Without this test, git would go on to look for a repository further up.
  if (!existsSync(gitFolder))
    throw new StagegateError(
      `the repository at ${cwd} is gone`,
      "Start stagegate watch again where it is now.",
    );
  const repository = await openRepository(cwd);
  const parents = readNextParents(repository);
  // If git fails here, the background run will hit the same failure and report it.
  const index = await unlessGitFails(readIndex(repository, parents.slice(0, 1)));
  return sha256OfParts([JSON.stringify([parents, readHeadFile(gitFolder), index?.differences])]);
}

function readHeadFile(gitFolder: string): string {
  return decodeName(readIfPresent(join(gitFolder, "HEAD")) ?? Buffer.of());
}
