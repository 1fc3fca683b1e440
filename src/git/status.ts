// Runs `git status --porcelain=v2` and parses its output.
import type { Repository } from "./repository.js";
import { git, splitFields, unexpectedOutput } from "./run.js";

/** One tracked path that differs somewhere between HEAD, the index and the working tree. */
export interface StatusEntry {
  path: string;
  /** The path before a rename or a copy. */
  from?: string;
  /** Git's letters for the index and for the working tree; a dot means unchanged. */
  code: string;
  isUnmerged: boolean;
  /** For a submodule: whether it has another commit, modified files and untracked ones. */
  submodule?: { commit: boolean; modified: boolean; untracked: boolean };
  mode: string;
  oid: string;
}

export interface PorcelainStatus {
  /** The `# branch.…` lines. */
  headers: Record<string, string>;
  entries: StatusEntry[];
  untracked: string[];
}

export async function readPorcelain(repository: Repository): Promise<PorcelainStatus> {
  return parsePorcelain(
    await git(repository, [
      "status",
      "--porcelain=v2",
      "-z",
      "--branch",
      "--untracked-files=normal",
    ]),
  );
}

// # branch.head main
// 1 MM N... 100644 100644 100644 head index path
// 2 R. N... 100644 100644 100644 head index R100 path<NUL>from
// u UU N... 100644 100644 100644 100644 base ours theirs path
// ? path
const fieldsBeforePath: Record<string, number> = { "1": 8, "2": 9, u: 10, "?": 1, "#": 2 };

export function parsePorcelain(output: Buffer): PorcelainStatus {
  const status: PorcelainStatus = { headers: {}, entries: [], untracked: [] };
  const records = splitFields(output);
  for (let index = 0; index < records.length; index++) {
    const words = records[index]?.split(" ") ?? [];
    const [kind = "", code = "", submodule = "", , mode = "", , , oid = ""] = words;
    const path =
      Object.hasOwn(fieldsBeforePath, kind) && words.slice(fieldsBeforePath[kind]).join(" ");
    if (!path) throw unexpectedOutput("a line of git status");
    if (kind === "#") status.headers[code] = path;
    else if (kind === "?") status.untracked.push(path);
    else {
      const [isSubmodule, commit, modified, untracked] = [..."SCMU"].map((letter) =>
        submodule.includes(letter),
      );
      status.entries.push({
        ...{ path, code, mode, oid, isUnmerged: kind === "u" },
        from: kind === "2" ? records[++index] : undefined,
        submodule: isSubmodule
          ? { commit: !!commit, modified: !!modified, untracked: !!untracked }
          : undefined,
      });
    }
  }
  return status;
}
