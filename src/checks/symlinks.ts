// The `symlinks` check: reports links that would be broken in a fresh clone, and links that were
// turned into text files.
import { isRegularFile, modes, type Change, type Entry, type Snapshot } from "../snapshot/types.js";
import { decodeName, foldersAbove } from "../text/paths.js";
import { matchAny } from "../text/path-patterns.js";
import { defineCheck, problemAt, type Problem } from "./support/check.js";
import { fixturesOption } from "./support/fixtures.js";

/**
 * Where following a link ends. If the target is missing, `path` is the first part of it that does
 * not exist, and `fullPath` is the whole target.
 */
type Resolution =
  { kind: "found" | "outside" | "loop" } | { kind: "missing"; path: string; fullPath: string };

const longestTarget = 4096;
const maxHops = 40;

export const symlinks = defineCheck({
  id: "symlinks",
  summary: "Links that dangle or leave the repository, and links turned into text files.",
  hint: "In a fresh clone this link leads nowhere. Point it at a committed file with a relative path, or remove it.",
  caveats: [
    "Links are followed in the staged tree, not on disk. Deleting or moving a target reports the links that it breaks.",
    "A link into a submodule, into `.git` or to an ignored path passes, since such a target is made after cloning, as by a build.",
  ],
  recommended: "warn",
  options: {
    dangling: { type: "boolean", default: true, description: "Report links that lead to nothing." },
    outside: {
      type: "boolean",
      default: true,
      description: "Report links that leave the repository.",
    },
    flattened: {
      type: "boolean",
      default: true,
      description: "Report links that became a text file holding their target.",
    },
    ...fixturesOption,
  },

  async inspect({ snapshot, changes, options, select }) {
    const problems = options.flattened ? await findFlattenedLinks(snapshot, changes) : [];
    const changed = new Set(changes.filter(isLink).map(({ path }) => path));
    if (changed.size === 0 && snapshot.removed.length === 0) return problems;

    const links = snapshot.tree.withMode(modes.symlink);
    const targets = await readLinkTargets(snapshot, links);
    const gone = new Set(snapshot.removed.flatMap(({ path }) => foldersAbove(`${path}/_`)));
    const isFixture = matchAny(options.fixtures);
    const broken = select(links).flatMap((link) => {
      const resolution = resolveLink(snapshot, targets, link.path);
      const isCausedByChange =
        changed.has(link.path) ||
        (resolution.kind === "missing" && gone.has(`${resolution.path}/`));
      const isWanted =
        resolution.kind === "outside"
          ? options.outside
          : resolution.kind !== "found" && options.dangling;
      return isCausedByChange && isWanted && !isFixture(link.path) ? [{ link, resolution }] : [];
    });
    const missing = broken.flatMap(({ resolution }) =>
      resolution.kind === "missing" ? resolution.fullPath : [],
    );
    const rules = await snapshot.ignoreRules(missing.map((path) => ({ path: `${path}/` })));
    const ignored = new Set(missing.filter((_, index) => rules[index]));

    for (const { link, resolution } of broken) {
      if (resolution.kind === "missing" && ignored.has(resolution.fullPath)) continue;
      const problem = {
        outside: "outside the repository",
        loop: "in a circle",
        missing: "which is not in the commit",
        found: "",
      };
      problems.push({
        path: link.path,
        message: `links to ${targets.get(link.oid)}, ${problem[resolution.kind]}`,
      });
    }
    return problems;
  },
});

function isLink({ mode }: Entry): boolean {
  return mode === modes.symlink;
}

/** Resolves a path as the operating system would in a checkout of the tree. */
function resolveLink({ tree }: Snapshot, targets: Map<string, string>, start: string): Resolution {
  const reached: string[] = [];
  const ahead = start.split("/");
  let hops = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === "" || name === ".") continue;
    if (name === "..") {
      if (reached.pop() === undefined) return { kind: "outside" };
      continue;
    }
    const path = [...reached, name].join("/");
    const entry = tree.get(path);
    if (path === ".git" || entry?.mode === modes.submodule) break;
    if (entry && isLink(entry)) {
      const target = targets.get(entry.oid) ?? "";
      if (/^(\/|[A-Za-z]:[/\\])/.test(target)) return { kind: "outside" };
      if (++hops > maxHops) return { kind: "loop" };
      ahead.unshift(...target.split("/"));
    } else if (entry ? ahead.length === 0 : tree.hasFolder(`${path}/`)) reached.push(name);
    else {
      const isPlain = ahead.every((part) => /^(?!\.\.?$)[^\0]{1,200}$/.test(part));
      const parts = [...reached, name.replace(/\0/g, "").slice(0, 200), ...(isPlain ? ahead : [])];
      return { kind: "missing", path, fullPath: parts.join("/") };
    }
  }
  return { kind: "found" };
}

/**
 * Finds links that became text files. A checkout without symlink support writes a link's target as
 * text, and a later `git add` stages that text.
 */
async function findFlattenedLinks(snapshot: Snapshot, changes: Change[]): Promise<Problem[]> {
  const candidates = changes.filter((change) => isRegularFile(change) && change.bases.some(isLink));
  const texts = await readLinkTargets(
    snapshot,
    candidates.flatMap((change) => [change, ...change.bases]),
  );
  return candidates
    .filter(({ oid, bases }) =>
      bases.some((base) => texts.has(oid) && texts.get(base.oid) === texts.get(oid)?.trimEnd()),
    )
    .map((change) =>
      problemAt(change, {
        message: "was a link, and is now a text file that holds its target",
        hint: "This checkout cannot make links. Unstage the change, and run git config core.symlinks false so that git keeps them as links.",
        suggestions: [{ action: "unstage" }],
      }),
    );
}

/** Reads each blob that is short enough to be a link's target. The map's keys are object ids. */
async function readLinkTargets(
  { blobs }: Snapshot,
  entries: Entry[],
): Promise<Map<string, string>> {
  const readable = entries.filter(({ mode }) => mode !== modes.submodule);
  const sizes = await blobs.sizes(readable);
  const texts = new Map<string, string>();
  const short = readable.filter((_, index) => (sizes[index] ?? 0) <= longestTarget);
  await blobs.stream(short, (oid, content) => texts.set(oid, decodeName(content)));
  return texts;
}
