// Lists the repository's refs and finds the current branch.
import { takePrefetched } from "./prefetched.js";
import { currentBranch, type Repository } from "./repository.js";
import { asText, git } from "./run.js";

export interface Ref {
  name: string;
  oid: string;
  /** For a symbolic ref, such as refs/remotes/origin/HEAD: the ref that it points to. */
  target?: string;
}

export interface Refs {
  all: Ref[];
  /** The full name of the current branch, even before its first commit. */
  branch?: string;
}

// *4f0c… refs/heads/main<SP>
//  4f0c… refs/remotes/origin/HEAD refs/remotes/origin/main
export async function listRefs(repository: Repository): Promise<Refs> {
  const command = ["for-each-ref", "--format=%(HEAD)%(objectname) %(refname) %(symref)"];
  const lines = asText(takePrefetched("refs") ?? (await git(repository, command)))
    .split("\n")
    .filter(Boolean);
  const all = lines.map((line) => {
    const [oid = "", name = "", target] = line.slice(1).split(" ");
    return { name, oid, target: target || undefined };
  });
  if (repository.head)
    return { all, branch: all[lines.findIndex((line) => line.startsWith("*"))]?.name };
  const unborn = await currentBranch(repository);
  return { all, branch: unborn && `refs/heads/${unborn}` };
}
