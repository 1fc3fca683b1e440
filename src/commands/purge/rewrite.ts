// Writes the commits of the new history. It moves no ref.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gitLines, unexpectedOutput, withVariables } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { present, StagegateError } from "../../system/errors.js";
import type { ChangedCommit } from "./changes.js";
import type { Replacements } from "./replacements.js";
import { writeTrees } from "./trees.js";

export interface Rewritten {
  /** The new id of each commit that changes, by its old id. */
  ids: Map<string, string>;
  /** The old ids of the commits that were signed. */
  signed: string[];
  /** How many commits have lost their only change. */
  emptied: number;
}

// A header goes on in the lines that start with a space.
const signatureHeader = /\n(gpgsig|gpgsig-sha256) .*(\n .*)*/g;
const mergedTagHeader = /\nmergetag object (\w+)(\n .*)*/g;

/** With `isDryRun`, the objects go to a temporary folder. */
export async function rewriteCommits(
  session: Session,
  commits: ChangedCommit[],
  replacements: Map<string, Replacements>,
  isDryRun: boolean,
): Promise<Rewritten> {
  const { repository, objects, scratch } = session;
  // In the scratch repository, fast-import's ref and any crash report stay out of the user's.
  const context = withVariables(
    scratch.isolatedGit(),
    isDryRun ? {} : { GIT_OBJECT_DIRECTORY: repository.objectFolder },
  );
  const { trees, unchanging } = await writeTrees(context, commits, replacements);
  const texts = await objects.read(
    commits.map(({ id }) => ({ oid: id, path: `the commit ${id}` })),
  );
  const result: Rewritten = { ids: new Map(), signed: [], emptied: 0 };
  const folder = scratch.newFolder();
  for (const [index, { id, parents, diffs }] of commits.entries()) {
    const tree = trees.get(id);
    if (tree === undefined && !parents.some((parent) => result.ids.has(parent))) continue;
    const old = present(texts[index]).toString("latin1");
    const { text, wasSigned } = rewriteText(old, { id, parents }, tree, result.ids);
    const bytes = Buffer.from(text, "latin1");
    const hash = createHash(repository.objectFormat).update(`commit ${bytes.length}\0`);
    result.ids.set(id, hash.update(bytes).digest("hex"));
    writeFileSync(join(folder, id), bytes);
    if (wasSigned) result.signed.push(id);
    if (parents.length < 2 && diffs[0]?.length && unchanging.has(id)) result.emptied++;
  }
  const command = [
    "hash-object",
    "-w",
    "-t",
    "commit",
    "--literally",
    "--no-filters",
    "--stdin-paths",
  ];
  const input = [...result.ids.keys()].map((id) => `${join(folder, id)}\n`).join("");
  const stored = await gitLines(context, command, { input });
  if (stored.join() !== [...result.ids.values()].join()) throw unexpectedOutput("the new commits");
  return result;
}

/** Changes only the tree and the parents, and drops the signatures that no longer hold. */
function rewriteText(
  old: string,
  { id, parents }: Pick<ChangedCommit, "id" | "parents">,
  tree: string | undefined,
  newIds: Map<string, string>,
): { text: string; wasSigned: boolean } {
  const end = old.includes("\n\n") ? old.indexOf("\n\n") : old.length;
  const headers = old.slice(0, end);
  const stored = Array.from(headers.matchAll(/\nparent (\w+)/g), (match) => match[1]);
  if (stored.join() !== parents.join())
    throw new StagegateError(
      `this clone lacks the history before commit ${id.slice(0, 10)}, so nothing was changed`,
      "Get it, then try again: git fetch --unshallow",
    );
  const unsigned = headers
    .replace(signatureHeader, "")
    .replace(mergedTagHeader, (header, tagged: string) => (newIds.has(tagged) ? "" : header));
  const changed = unsigned
    .replace(/^tree (\w+)/, (_, own: string) => `tree ${tree ?? own}`)
    .replace(/(?<=\nparent )\w+/g, (parent) => newIds.get(parent) ?? parent);
  return { text: changed + old.slice(end), wasSigned: unsigned !== headers };
}
