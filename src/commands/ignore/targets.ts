// Resolves the arguments of `stagegate ignore`, and rejects paths that cannot be ignored.
import { quote } from "../../shell/quote.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { StagegateError } from "../../system/errors.js";
import { hasNonFolderParent } from "../../system/files.js";
import { foldersAbove } from "../../text/paths.js";
import { resolveTargets, targetExists } from "../targets.js";

export function resolveIgnorable(root: string, tree: Tree, given: string[]): string[] {
  const glob = given
    .filter((typed) => /[*?]/.test(typed) && !typed.startsWith(":/"))
    .find(
      (typed) => !resolveTargets(root, tree, [typed]).some((at) => targetExists(root, tree, at)),
    );
  if (glob !== undefined)
    throw new StagegateError(
      `there is no file named ${glob}`,
      `To add it as a pattern: stagegate ignore --rule ${quote(glob)}`,
    );
  const targets = resolveTargets(root, tree, given);
  for (const target of targets) requireIgnorable(root, tree, target.replace(/\/$/, ""));
  return targets;
}

function requireIgnorable(root: string, tree: Tree, path: string): void {
  if (/(^|\/)\.git(\/|$)|(^|\/)\.gitignore$/.test(path))
    throw new StagegateError(
      `${path} is git's own, and is not to be ignored`,
      "Rules that are only for you go in .git/info/exclude.",
    );
  const submodule = foldersAbove(path).find(
    (folder) => tree.get(folder.slice(0, -1))?.mode === modes.submodule,
  );
  if (submodule)
    throw new StagegateError(
      `${path} is in the submodule ${submodule}, where this repository's rules do not apply`,
      "Change to that folder, and run the command there.",
    );
  if (hasNonFolderParent(root, path))
    throw new StagegateError(
      `${path} lies behind a symbolic link or a file, where git does not look`,
      "Name the link itself, or the file's real path.",
    );
}
