// Reads the files that a policy is made from and records each read, so that a cached policy can be
// checked for staleness.
import { statSync } from "node:fs";
import { posix } from "node:path";
import type { ObjectStore } from "../git/objects.js";
import { modes, type Tree } from "../snapshot/types.js";
import { present, StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import { formatSize } from "../text/units.js";

/**
 * Everything that a policy was made from, with null for an absent file. Equal inputs give an equal
 * policy.
 */
export interface PolicyInputs {
  /** Mode and blob id, by path in the tree. */
  tree: Record<string, string | null>;
  /** Content by absolute path. */
  disk: Record<string, string | null>;
  /** The paths in the tree, by the base name that was searched for. */
  named: Record<string, string[]>;
}

/** Reads files from the git tree or from disk, and records them in `inputs`. */
export interface PolicyReader {
  inputs: PolicyInputs;
  fromTree(path: string): Promise<Buffer | undefined>;
  fromDisk(path: string): Buffer | undefined;
  named(name: string): string[];
}

const maxPolicyBytes = 1024 * 1024;

export function createPolicyReader(tree: Tree, objects: ObjectStore): PolicyReader {
  const inputs: PolicyInputs = { tree: {}, disk: {}, named: {} };

  async function fromTree(path: string, links = 0): Promise<Buffer | undefined> {
    const entry = tree.get(path);
    inputs.tree[path] = entryId(tree, path);
    if (!entry || entry.mode === modes.submodule) return undefined;
    const [size = 0] = await objects.sizes([entry]);
    requireSmall(path, size);
    const content = present((await objects.read([entry]))[0]);
    if (entry.mode !== modes.symlink) return content;
    const target = posix.join(posix.dirname(path), content.toString());
    const linked = links < 8 ? await fromTree(target, links + 1) : undefined;
    if (linked) return linked;
    throw new StagegateError(
      `${path} is a link to ${content.toString()}, which is not a staged file`,
      "Stage the file that it leads to, or replace the link with a file.",
    );
  }

  return {
    inputs,
    fromTree,
    named: (name) => (inputs.named[name] ??= pathsNamed(tree, name)),
    fromDisk(path) {
      const content = readSmall(path);
      inputs.disk[path] = content?.toString("latin1") ?? null;
      return content;
    },
  };
}

/** Whether every recorded input is still the same, in `tree` and on disk. */
export function areInputsCurrent({ tree: blobs, disk, named }: PolicyInputs, tree: Tree): boolean {
  return (
    Object.entries(blobs).every(([path, id]) => entryId(tree, path) === id) &&
    Object.entries(named).every(
      ([name, paths]) => pathsNamed(tree, name).join("\0") === paths.join("\0"),
    ) &&
    Object.entries(disk).every(
      ([path, text]) => (readSmall(path)?.toString("latin1") ?? null) === text,
    )
  );
}

function pathsNamed(tree: Tree, name: string): string[] {
  return tree.named(name).map(({ path }) => path);
}

function entryId(tree: Tree, path: string): string | null {
  const entry = tree.get(path);
  return entry ? `${entry.mode} ${entry.oid}` : null;
}

function readSmall(path: string): Buffer | undefined {
  let size: number;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    size = stats.size;
  } catch {
    // `readIfPresent` tells the causes apart: a path below a file is absent, and a forbidden one
    // throws.
    return readIfPresent(path);
  }
  requireSmall(path, size);
  return readIfPresent(path);
}

function requireSmall(path: string, size: number): void {
  if (size <= maxPolicyBytes) return;
  throw new StagegateError(
    `${path} is ${formatSize(size)}, but a policy file may be 1 MB at most`,
    "Replace long lists of names with globs.",
  );
}
