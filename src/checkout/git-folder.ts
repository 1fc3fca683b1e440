import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Refs } from "../git/private-tree.js";
import type { Repository } from "../git/repository.js";
import { writeGitFolder } from "../git/scratch.js";
import { encodeName } from "../text/names.js";

export interface History {
  parents: string[];
  refs: Refs;
}

/**
 * The repository that tasks see: the real one's history and refs, but nothing that leads back to
 * it. It is written anew for each run, so whatever a task did to it is forgotten.
 */
export function writePrivateGit(
  folder: string,
  repository: Repository,
  { parents, refs }: History,
  excluded: string[],
): void {
  const [head, ...merged] = parents;
  const write = (name: string, lines: string[]): void =>
    writeFileSync(join(folder, name), encodeName(lines.map((line) => `${line}\n`).join("")));
  rmSync(folder, { recursive: true, force: true });
  const forWindows = process.platform === "win32" ? "\tfileMode = false\n\tsymlinks = false\n" : "";
  writeGitFolder(folder, repository, `${forWindows}[gc]\n\tauto = 0\n`);
  mkdirSync(join(folder, "info"));
  write("info/exclude", excluded);
  write("packed-refs", refs.lines);
  if (head) write("HEAD", [refs.branch && head === repository.head ? `ref: ${refs.branch}` : head]);
  if (merged.length > 0) write("MERGE_HEAD", merged);
  const shallow = join(repository.commonFolder, "shallow");
  if (existsSync(shallow)) copyFileSync(shallow, join(folder, "shallow"));
}
