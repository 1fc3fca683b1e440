// Parses the refs that git passes to the pre-push and pre-receive hooks, and finds the commits that
// a remote already has.
import { resolve } from "node:path";
import type { Repository } from "./repository.js";
import { GitError, gitLines, unexpectedOutput } from "./run.js";

/** One ref of a push. `before` is absent for a new ref, and `after` for a deletion. */
export interface RefUpdate {
  name: string;
  /** At pre-push: the local ref or revision that is pushed, as git names it. */
  source?: string;
  before?: string;
  after?: string;
}

const id = "([0-9a-f]{40}|[0-9a-f]{64})";

// pre-push:      refs/heads/a 9c1d… refs/heads/b 4f0c…     the local name may hold spaces
// pre-receive:   4f0c… 9c1d… refs/heads/b
export function parseRefUpdates(hook: "pre-push" | "pre-receive", input: string): RefUpdate[] {
  const shape = new RegExp(hook === "pre-push" ? ` ${id} ([^ ]+) ${id}$` : `^${id} ${id} ([^ ]+)$`);
  const real = (oid = ""): string | undefined => (/[^0]/.test(oid) ? oid : undefined);
  return input
    .split("\n")
    .filter(Boolean)
    .map((line) => {
      const match = shape.exec(line);
      const [, first, second = "", third = ""] = match ?? [];
      if (!first) throw unexpectedOutput("the refs of a push");
      return hook === "pre-push"
        ? {
            name: second,
            source: line.slice(0, match?.index),
            before: real(third),
            after: real(first),
          }
        : { name: third, before: real(first), after: real(second) };
    });
}

/**
 * The ids of the tips that a remote is known to have, besides the old values of the pushed refs.
 */
export async function listRemoteTips(
  repository: Repository,
  name: string,
  url: string,
): Promise<string[]> {
  const names = name === url ? await findRemotesByUrl(repository, url) : [name];
  const folders = names.map((remote) => `refs/remotes/${remote}/`);
  const tracked =
    folders.length > 0
      ? await gitLines(repository, ["for-each-ref", "--format=%(objectname)", ...folders])
      : [];
  if (tracked.length > 0 && name !== url) return tracked;
  // Ask a URL, or a remote that was never fetched. Otherwise a new branch's whole history would
  // count as pushed.
  const listed = await gitLines(repository, ["ls-remote", "--heads", "--tags", "--", url]).catch(
    (error: unknown) => {
      if (error instanceof GitError) return [];
      throw error;
    },
  );
  return [...tracked, ...listed.flatMap((line) => /^[0-9a-f]{40,64}/.exec(line)?.[0] ?? [])];
}

/**
 * The configured remotes with this URL. Their tracking branches still help when the remote has
 * moved on to commits that this clone lacks.
 */
async function findRemotesByUrl(repository: Repository, url: string): Promise<string[]> {
  function normalizeUrl(address: string): string {
    const bare = address.replace(/^file:\/\/|(\.git)?\/*$/g, "");
    return /^[^/]{2,}:/.test(bare)
      ? bare.replace(/^(\w+:\/\/)?([^@/]*@)?/, "").replace(":", "/")
      : resolve(repository.cwd, bare);
  }
  const settings = await gitLines(repository, ["config", "--get-regexp", "^remote\\..*\\.url$"], {
    allow: [1],
  });
  return settings.flatMap((line) => {
    const [, name, address = ""] = /^remote\.(.*?)\.url (.*)$/.exec(line) ?? [];
    return name && normalizeUrl(address) === normalizeUrl(url) ? [name] : [];
  });
}
