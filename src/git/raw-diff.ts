// Parses git's `--raw` diff format, and holds the options that produce it.
import { splitFields, unexpectedOutput } from "./run.js";
import type { Entry } from "./tree.js";

/** One path's difference from one parent or several. */
export interface Difference extends Entry {
  /** The file in each parent that has it, under its path in that parent. */
  bases: Entry[];
  isDeleted: boolean;
  isUnmerged: boolean;
  /** The commit that made the change. Only `diff-tree --stdin` reports it. */
  commit?: string;
}

// Without the last option, `submodule.<name>.ignore` hides submodule changes.
export const rawDiffOptions = ["-z", "--raw", "--no-abbrev", "--ignore-submodules=none"];

// With rename detection, the old lines of a moved and edited file do not count as new. The limit is
// explicit so that no setting changes it.
export const renameOptions = ["-M", "-l1000"];

// 4f0c…<NUL>                                          a commit, under diff-tree --stdin
// :100644 100644 old new M<NUL>path<NUL>
// :100644 100644 old new R087<NUL>from<NUL>to<NUL>
// ::100644 100644 100644 one two new MM<NUL>path in one<NUL>path in two<NUL>path<NUL>
export function parseRawDiff(output: Buffer): Difference[] {
  const fields = splitFields(output);
  const differences: Difference[] = [];
  let commit: string | undefined;
  for (let index = 0; index < fields.length;) {
    const header = fields[index++] ?? "";
    if (/^[0-9a-f]{40,64}$/.test(header)) {
      commit = header;
      continue;
    }
    const parents = header.search(/[^:]/);
    const words = header.slice(parents).split(" ");
    const [mode, oid, status] = [words[parents], words[2 * parents + 1], words[2 * parents + 2]];
    if (parents < 1 || !mode || !oid || !status) throw unexpectedOutput("a list of changes");
    const pathCount = parents > 1 || /^[RC]/.test(status) ? parents + 1 : 1;
    const path = fields[index + pathCount - 1];
    if (!path) throw unexpectedOutput("a changed file's name");
    const bases = words
      .slice(0, parents)
      .map((baseMode, parent) => ({
        path: fields[index + parent] ?? path,
        mode: baseMode,
        oid: words[parents + 1 + parent] ?? "",
      }))
      .filter((base) => base.mode !== "000000");
    const isUnmerged = status === "U";
    differences.push({ path, mode, oid, bases, isDeleted: mode === "000000", isUnmerged, commit });
    index += pathCount;
  }
  return differences;
}

/** What differs from every parent, given the differences from each. */
export function commonDifferences([first = [], ...others]: Difference[][]): Difference[] {
  return others.reduce((common, differences) => {
    const byPath = new Map(differences.map((difference) => [difference.path, difference]));
    return common.flatMap((difference) => {
      const other = byPath.get(difference.path);
      return other ? [{ ...difference, bases: [...difference.bases, ...other.bases] }] : [];
    });
  }, first);
}
