// Writes the trees of the rewritten commits.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Difference } from "../../git/raw-diff.js";
import { gitLines, unexpectedOutput, type GitContext } from "../../git/run.js";
import type { Entry } from "../../git/tree.js";
import { absentEntry, isAbsent } from "../../snapshot/types.js";
import { present } from "../../system/errors.js";
import { encodeName } from "../../text/paths.js";
import type { ChangedCommit } from "./changes.js";
import type { Replacements } from "./replacements.js";

/**
 * Writes the tree of each commit that has replacements, with one process. Each tree is built on that
 * of the first parent, so a large folder is removed once, and not again in every later commit.
 * `unchanging` has the commits whose new tree is that of their first parent.
 */
export async function writeTrees(
  context: GitContext,
  commits: ChangedCommit[],
  replacements: Map<string, Replacements>,
): Promise<{ trees: Map<string, string>; unchanging: Set<string> }> {
  const marks = new Map<string, string>();
  const unchanging = new Set<string>();
  const script: string[] = [];
  for (const { id, parents, diffs } of commits) {
    const [parent = ""] = parents;
    const [own, inherited] = [present(replacements.get(id)), replacements.get(parent)];
    const edits = listEdits(diffs[0] ?? [], inherited ?? new Map(), own);
    if (edits.length === 0) unchanging.add(id);
    if (own.size === 0) continue;
    marks.set(id, `:${marks.size + 1}`);
    const from = marks.get(parent) ?? parent;
    script.push(
      `reset refs/heads/purge\ncommit refs/heads/purge\nmark ${marks.get(id)}\n`,
      `committer stagegate <> 0 +0000\ndata 0\n${from && `from ${from}\n`}`,
      // Deletions come first, as a file may be making room for a folder.
      edits
        .filter(isAbsent)
        .map(({ path }) => `D ${quotePath(path)}\n`)
        .join(""),
      edits
        .filter((entry) => !isAbsent(entry))
        .map(({ mode, oid, path }) => `M ${mode} ${oid} ${quotePath(path)}\n`)
        .join(""),
      "\n",
    );
  }
  await gitLines(context, ["fast-import", "--quiet", "--force", "--export-marks=marks"], {
    input: script.join(""),
  });
  const made = new Map(
    readFileSync(join(context.cwd, "marks"), "latin1")
      .split("\n")
      .map((line) => [line.split(" ")[0], line.split(" ")[1]]),
  );
  const input = [...marks.values()].map((mark) => `${made.get(mark)}^{tree}\n`).join("");
  const ids = await gitLines(context, ["cat-file", "--batch-check=%(objectname)"], { input });
  if (ids.length !== marks.size || ids.some((id) => /\W/.test(id)))
    throw unexpectedOutput("the new trees");
  return { trees: new Map([...marks.keys()].map((id, at) => [id, present(ids[at])])), unchanging };
}

/** The entries by which a rewritten commit differs from its rewritten first parent. */
function listEdits(differences: Difference[], inherited: Replacements, own: Replacements): Entry[] {
  const [before, after] = [new Map<string, Entry>(), new Map<string, Entry>()];
  if (own !== inherited) {
    for (const [path, { original }] of [...inherited, ...own]) {
      before.set(path, original);
      after.set(path, original);
    }
  }
  for (const { path, mode, oid } of differences) before.set(path, absentEntry({ path, mode, oid }));
  for (const base of differences.flatMap(({ bases }) => bases)) {
    before.set(base.path, base);
    after.set(base.path, absentEntry(base));
  }
  for (const { path, mode, oid } of differences) after.set(path, { path, mode, oid });
  return [...after].flatMap(([path, entry]) => {
    const [old, next] = [
      inherited.get(path)?.entry ?? before.get(path),
      own.get(path)?.entry ?? entry,
    ];
    return old?.mode === next.mode && old.oid === next.oid ? [] : [next];
  });
}

function quotePath(path: string): string {
  const escaped = encodeName(path)
    .toString("latin1")
    .replace(/[^\w ./-]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return `"${escaped}"`;
}
