// Opens a repository: checks git's version, and finds its folders, its index and HEAD.
import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import { takePrefetched } from "./prefetched.js";
import { asText, git, GitError, gitText, unexpectedOutput, type GitContext } from "./run.js";

export interface Repository extends GitContext {
  /** The top of the working tree; absent in a bare repository. */
  root?: string;
  gitFolder: string;
  /** The git folder that all worktrees share. */
  commonFolder: string;
  objectFolder: string;
  /** The index that git is using, which under `commit -a` or `commit path` is a temporary file. */
  indexFile: string;
  objectFormat: "sha1" | "sha256";
  /** The commit id of HEAD. Absent before the first commit. */
  head?: string;
}

export type WorkingRepository = Repository & { root: string };

export class NoRepository extends StagegateError {}

// Each of these changes how git reads a path or prints a diff.
const distortingVariables =
  /^GIT_(\w+_PATHSPECS|DIFF_OPTS|EXTERNAL_DIFF|ATTR_SOURCE|GRAFT_FILE|PREFIX)$/;

// hooks/launch.sh prefetches the same command, so the two must match.
const describeArguments = [
  ...["rev-parse", "--path-format=absolute", "--git-dir", "--git-common-dir"],
  ...["--git-path", "objects", "--git-path", "index", "--show-object-format"],
  ...["--is-bare-repository", "--is-inside-git-dir", "--show-cdup", "--verify", "-q", "HEAD"],
];

export async function openRepository(folder: string): Promise<Repository> {
  if (!existsSync(folder)) throw new NoRepository(`the folder ${folder} does not exist`);
  const context = { cwd: realpathSync(folder), env: gitEnvironment() };
  const [version, description] = await Promise.allSettled([
    gitVersion(context),
    takePrefetched("description") ?? git(context, describeArguments, { allow: [1] }),
  ]);
  if (version.status === "rejected") throw version.reason;
  requireSupportedGit(version.value);
  if (description.status === "fulfilled")
    return parseDescription(asText(description.value), context);
  const error: unknown = description.reason;
  if (!(error instanceof GitError && error.stderr.includes("not a git repository"))) throw error;
  throw new NoRepository(
    `${context.cwd} is not in a git repository`,
    "Change to a repository's folder, or make one here with: git init",
  );
}

export function requireWorkingTree(repository: Repository): WorkingRepository {
  if (repository.root !== undefined) return { ...repository, root: repository.root };
  throw new StagegateError(
    `${repository.cwd} has no working tree, so nothing can be staged`,
    "Run this in a checkout. In a bare repository, use check --from REV or install --server.",
  );
}

/** The commits that the next commit will have as parents. */
export function readNextParents(repository: Repository): string[] {
  const merging = readIfPresent(join(repository.gitFolder, "MERGE_HEAD"))?.toString();
  // A clean merge writes no MERGE_HEAD before its hooks, but sets GITHEAD_<id> for each head.
  const heads =
    merging?.match(/^[0-9a-f]{40,64}$/gm) ??
    Object.keys(repository.env).flatMap((name) => /^GITHEAD_(\w{40,64})$/.exec(name)?.[1] ?? []);
  return [...new Set([repository.head ?? [], heads.map((head) => head.toLowerCase())].flat())];
}

export async function gitVersion(context: GitContext): Promise<string> {
  return asText(takePrefetched("version") ?? (await git(context, ["version"]))).replace(
    /^git version /,
    "",
  );
}

/** The current branch's short name. Undefined when HEAD is detached. */
export async function currentBranch(repository: Repository): Promise<string | undefined> {
  const name = await gitText(repository, ["symbolic-ref", "-q", "HEAD"], { allow: [1] });
  return name.replace(/^refs\/heads\//, "") || undefined;
}

/** The ids of the empty tree and the empty blob, which git knows without storing them. */
export function emptyObjects({ objectFormat }: Repository): { tree: string; blob: string } {
  return objectFormat === "sha1"
    ? {
        tree: "4b825dc642cb6eb9a060e54bf8d69288fbee4904",
        blob: "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391",
      }
    : {
        tree: "6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321",
        blob: "473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
      };
}

function gitEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !distortingVariables.test(name));
  // LANGUAGE keeps git's messages in English, for the few that are recognised.
  return { ...Object.fromEntries(kept), GIT_OPTIONAL_LOCKS: "0", LANGUAGE: "en" };
}

function requireSupportedGit(output: string): void {
  const [version, major, minor] = /(\d+)\.(\d+)\S*/.exec(output) ?? [];
  if (Number(major) > 2 || (Number(major) === 2 && Number(minor) >= 39)) return;
  throw new StagegateError(
    `git ${version ?? "of an unknown version"} is too old: stagegate needs 2.39 or later`,
    "Upgrade git: https://git-scm.com/downloads",
  );
}

// /repo/.git        the git folder, the common one, objects, the index: one line each
// sha1
// false             bare?
// false             inside the git folder?
// ../               the way up to the root; no line when there is no working tree
// 4f0c…             HEAD; no line before the first commit
function parseDescription(output: string, context: GitContext): Repository {
  const [gitFolder, commonFolder, objectFolder, indexFile, objectFormat, bare, inside, ...rest] =
    output.split("\n");
  if (!gitFolder || !commonFolder || !objectFolder || !indexFile || !inside) {
    throw unexpectedOutput("the repository's folders");
  }
  if (objectFormat !== "sha1" && objectFormat !== "sha256") throw unexpectedOutput("a hash name");
  const head = /^[0-9a-f]{40,64}$/.test(rest.at(-1) ?? "") ? rest.pop() : undefined;
  const hasWorkingTree = bare === "false" && inside === "false";
  const root = hasWorkingTree ? resolve(context.cwd, rest[0] ?? "") : undefined;
  // Hooks get these variables as relative paths, which would break in any other folder.
  const env = {
    ...context.env,
    GIT_DIR: gitFolder,
    GIT_WORK_TREE: root,
    GIT_INDEX_FILE: indexFile,
  };
  const cwd = root ?? context.cwd;
  return { cwd, env, root, gitFolder, commonFolder, objectFolder, indexFile, objectFormat, head };
}

/**
 * The variables that git needs to find this repository when its working tree has no `.git`, as in a
 * dotfiles repository.
 */
export function locationVariables({ cwd, gitFolder }: Repository): Record<string, string> {
  return existsSync(join(cwd, ".git")) ? {} : { GIT_DIR: gitFolder, GIT_WORK_TREE: cwd };
}
