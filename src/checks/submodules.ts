// The `submodules` check: reports a nested repository that has no entry in `.gitmodules`.
import { isNewPath, modes, type Snapshot } from "../snapshot/types.js";
import { decodeName } from "../text/paths.js";
import { defineCheck, type Problem } from "./support/check.js";

export const submodules = defineCheck({
  id: "submodules",
  summary: "A repository added inside this one without a `.gitmodules` entry.",
  hint: "Others would get an empty folder. Take it out with git rm --cached. Then add it with git submodule add URL, or delete its .git folder to commit its files.",
  caveats: [
    "When `.gitmodules` changes, every submodule is checked for its entry, and not only new ones.",
  ],
  recommended: "error",
  options: {
    allow: {
      type: "boolean",
      default: true,
      description: "With `false`, every new submodule is refused.",
    },
  },

  async inspect({ snapshot, changes, options, select }) {
    const links = changes.filter(({ mode }) => mode === modes.submodule);
    const added = links.filter(({ bases }) => !bases.some(({ mode }) => mode === modes.submodule));
    const refused = new Set(options.allow ? [] : added.map(({ path }) => path));
    const isListChanged = [...snapshot.changes, ...snapshot.removed].some(
      ({ path }) => path === ".gitmodules",
    );
    const candidates = isListChanged
      ? select(snapshot.tree.withMode(modes.submodule))
      : links.filter((link) => isNewPath(link) || added.includes(link));
    if (candidates.length === 0) return [];

    const listed = await readListedPaths(snapshot);
    return candidates.flatMap(({ path }): Problem[] => {
      const problem = { path, suggestions: [{ action: "untrack" as const }] };
      if (refused.has(path)) {
        const hint = "This repository takes no new submodules. Take it out with git rm --cached.";
        return [{ ...problem, message: "a new submodule", hint }];
      }
      return listed.has(path)
        ? []
        : [{ ...problem, message: "a git repository with no entry in .gitmodules" }];
    });
  },
});

/** Reads the paths that `.gitmodules` lists. */
async function readListedPaths({ tree, blobs }: Snapshot): Promise<Set<string>> {
  const entry = tree.get(".gitmodules");
  const [size = 0] = entry ? await blobs.sizes([entry]) : [];
  const [content] = entry && size < 16 * 1024 * 1024 ? await blobs.read([entry]) : [];
  const values = (content ? decodeName(content) : "").matchAll(
    /^[ \t]*path[ \t]*=[ \t]*(?:"((?:[^"\\\n]|\\.)*)"|([^#;\r\n]*))/gim,
  );
  return new Set(
    Array.from(values, ([, quoted, bare = ""]) =>
      (quoted ?? bare.trim()).replace(/\\(.)/g, "$1").replace(/\/$/, ""),
    ),
  );
}
