// The `portable-paths` check: reports new paths that cannot be checked out on macOS or Windows.
import { isNewPath, type Tree } from "../snapshot/types.js";
import { groupBy, memoize } from "../system/collections.js";
import { foldersAbove, hasRawBytes } from "../text/paths.js";
import { defineCheck, problemAt, type Problem } from "./support/check.js";

const namesWindowsRejects: [name: RegExp, reason: string][] = [
  [
    /^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|COM[1-9¹²³]|LPT[1-9¹²³]) *(\.|$)/i,
    "is one that Windows reserves for a device",
  ],
  [/[<>:"\\|?*\x00-\x1f]/, "has a character that Windows forbids"],
  [/[. ]$/, "ends in a dot or a space, which Windows drops"],
];

export const portablePaths = defineCheck({
  id: "portable-paths",
  summary: "Names that clash by case or Unicode form, and names that Windows does not allow.",
  hint: "Such a repository cannot be checked out whole on macOS or Windows. Rename it with git mv.",
  caveats: [
    "Adding `Docs/a` beside `docs/b` is a clash: each new path is compared with every file and folder in the tree. Clashes that were already there are not reported.",
    "A name that is not UTF-8 counts as one that Windows does not allow.",
  ],
  recommended: "error",
  options: {
    clashes: {
      type: "boolean",
      default: true,
      description: "Report names that differ only by case or Unicode form.",
    },
    windows: {
      type: "boolean",
      default: true,
      description: "Report names that Windows does not allow.",
    },
  },

  inspect({ snapshot, changes, options }) {
    const newPaths = new Set(snapshot.changes.filter(isNewPath).map(({ path }) => path));
    const isNew = memoize((path: string) => {
      if (!path.endsWith("/")) return newPaths.has(path);
      for (const entry of snapshot.tree.below(path)) if (!newPaths.has(entry.path)) return false;
      return true;
    });
    const findVariants = createVariantFinder(snapshot.tree);
    const reported = new Set<string>();

    return changes.filter(isNewPath).flatMap((change): Problem[] => {
      for (const path of [...foldersAbove(change.path).slice(1), change.path]) {
        const variant = options.clashes
          ? findVariants(path).find((other) => other !== path)
          : undefined;
        const message = variant
          ? describeClash(path, variant)
          : options.windows
            ? describeWindowsProblem(path)
            : undefined;
        if (!message || !isNew(path)) continue;
        if (reported.has(path)) return [];
        reported.add(path);
        return [problemAt(change, { message })];
      }
      return [];
    });
  },
});

/**
 * Returns a function that finds the paths in the tree that equal a given one, ignoring case and
 * Unicode form. It lists only the folders on the way to the path, so it is cheap in any tree.
 */
function createVariantFinder(tree: Tree): (path: string) => string[] {
  const listFolder = memoize((folder: string): Map<string, string[]> => {
    const folders =
      folder === "" ? [""] : findVariants(folder).filter((variant) => variant.endsWith("/"));
    const paths = folders.flatMap((variant) =>
      tree.children(variant).map((name) => variant + name),
    );
    return groupBy(paths, foldName);
  });
  const findVariants = (path: string): string[] =>
    listFolder(foldersAbove(path).at(-1) ?? "").get(foldName(path)) ?? [];
  return findVariants;
}

function foldName(path: string): string {
  const name = path.endsWith("/") ? path.slice(0, -1) : path;
  return (/[^\0-\x7f]/.test(name) ? name.normalize("NFC") : name).toLowerCase();
}

function describeClash(path: string, variant: string): string {
  const difference =
    path.normalize("NFC") === variant.normalize("NFC") ? "Unicode form" : "letter case";
  return `${path} and ${variant} differ only by ${difference}`;
}

function describeWindowsProblem(path: string): string | undefined {
  const name = path.slice(foldersAbove(path).at(-1)?.length).replace(/\/$/, "");
  if (hasRawBytes(name)) return `the name "${name}" is not UTF-8`;
  const reason = namesWindowsRejects.find(([pattern]) => pattern.test(name))?.[1];
  return reason && `the name "${name}" ${reason}`;
}
