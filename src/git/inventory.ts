// Lists what a repository holds beyond the snapshot: the blobs of its whole history, the paths on
// its branches, and its untracked and ignored files.
import { unique } from "../system/collections.js";
import { decodeName, foldersAbove } from "../text/paths.js";
import type { Repository } from "./repository.js";
import { git, gitLines, gitText, splitFields, startGit, streamGit } from "./run.js";
import type { Session } from "./session.js";

export interface StoredBlob {
  oid: string;
  size: number;
  /** The blob's size in the object store, compressed and perhaps as a delta. */
  storedSize: number;
  /** The path at which the blob first appears. Git cuts this name short at a newline. */
  path: string;
  commit?: string;
}

/**
 * Calls `onBlob` once for every blob that is reachable from a ref. Nothing is fetched, and the
 * result is the number of missing objects.
 */
export async function forEachBlob(
  { repository, scratch }: Session,
  onBlob: (blob: StoredBlob) => void,
): Promise<number> {
  let missing = 0;
  let commit: string | undefined;
  let pending: Buffer = Buffer.alloc(0);
  const format =
    "--batch-check=%(objecttype) %(objectname) %(objectsize) %(objectsize:disk) %(rest)";
  const sizer = startGit(scratch.isolatedGit(), ["cat-file", format, "--buffer"], {}, (chunk) => {
    const bytes = Buffer.concat([pending, chunk]);
    const end = bytes.lastIndexOf(10) + 1;
    pending = bytes.subarray(end);
    const lines = decodeName(bytes.subarray(0, end));
    missing += lines.match(/^\?\w+ missing$/gm)?.length ?? 0;
    for (const [, type, oid = "", size, storedSize, path = ""] of lines.matchAll(
      /(\w+) (\w+) (\d+) (\d+) ([^\n]*)\n/g,
    )) {
      if (type === "commit") commit = oid;
      else if (type === "blob")
        onBlob({ oid, size: Number(size), storedSize: Number(storedSize), path, commit });
    }
  });
  // Oldest first, and each commit followed by the objects that it is the first to have.
  const order = ["--reverse", "--date-order", "--in-commit-order"];
  const listed = streamGit(
    repository,
    ["rev-list", "--objects", "--all", "--missing=print", ...order],
    {},
    (chunk) => sizer.child.stdin.write(chunk),
  );
  await Promise.all([listed.finally(() => sizer.child.stdin.end()), sizer.finished]);
  return missing;
}

/** The size of each blob, without fetching. Undefined for a blob that a partial clone lacks. */
export async function readLocalSizes(
  { scratch }: Session,
  oids: string[],
): Promise<(number | undefined)[]> {
  const input = oids.map((oid) => `${oid}\n`).join("");
  const answers = await gitText(
    scratch.isolatedGit(),
    ["cat-file", "--batch-check=%(objectsize)", "--buffer"],
    { input },
  );
  return answers.split("\n").map((answer) => (/^\d+$/.test(answer) ? Number(answer) : undefined));
}

export async function listUntrackedFiles(repository: Repository): Promise<string[]> {
  return splitFields(await git(repository, ["ls-files", "-z", "--others", "--exclude-standard"]));
}

/** Returns those of `paths` that exist at the tip of a local or remote-tracking branch. */
export async function findPathsOnBranches(
  { repository, scratch }: Session,
  paths: string[],
): Promise<Set<string>> {
  const tips = unique(
    await gitLines(repository, [
      "for-each-ref",
      "--format=%(objectname)",
      "refs/heads",
      "refs/remotes",
    ]),
  );
  const pairs = paths.flatMap((path) => tips.map((tip) => ({ path, name: `${tip}:${path}\n` })));
  const answers = await gitLines(
    scratch.isolatedGit(),
    ["cat-file", "--batch-check=found", "--buffer"],
    { input: pairs.map(({ name }) => name).join("") },
  );
  return new Set(pairs.filter((_, index) => answers[index] === "found").map(({ path }) => path));
}

/**
 * An ignored folder is listed as one path. Untracked files that are not ignored are listed one by
 * one.
 */
export async function listUntrackedAndIgnored(
  repository: Repository,
): Promise<{ untracked: string[]; ignored: string[] }> {
  const [untracked, listed] = await Promise.all([
    listUntrackedFiles(repository),
    git(repository, [
      "ls-files",
      "-z",
      "--others",
      "--ignored",
      "--exclude-standard",
      "--directory",
    ]).then(splitFields),
  ]);
  // Git lists a folder that holds nothing but ignored files, and then those files too.
  const folders = new Set(listed.filter((path) => path.endsWith("/")));
  const ignored = listed.filter(
    (path) => !foldersAbove(path).some((folder) => folders.has(folder)),
  );
  const bare = (paths: string[]): string[] => paths.map((path) => path.replace(/\/$/, ""));
  return { untracked: bare(untracked), ignored: bare(ignored) };
}
