// Finds vendor folders and lock files, which some projects commit and others ignore. They count as
// dependencies only where git ignores them: otherwise someone may have forgotten to add them.
import { existsSync } from "node:fs";
import { findIgnoredPaths } from "../../git/path-rules.js";
import type { WorkingRepository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { unique } from "../../system/collections.js";
import { hasNonFolderParent } from "../../system/files.js";
import { parentFolder } from "../../text/paths.js";
import { dependencyAt, type Dependencies } from "./types.js";

type IgnoredDependencies = Pick<Dependencies, "linked" | "copied" | "rewritten">;

/**
 * The paths to look for next to each manifest. A path is copied if tools write to it, or resolve
 * its real path as Composer's autoloader does.
 */
const besideManifests: Record<string, Partial<Record<keyof IgnoredDependencies, string[]>>> = {
  "package.json": {
    linked: [".yarn/cache", ".yarn/unplugged", ".yarn/releases", ".yarn/plugins"],
    copied: [
      "package-lock.json",
      "yarn.lock",
      "pnpm-lock.yaml",
      "bun.lock",
      ".yarn/install-state.gz",
      ".pnp.loader.mjs",
    ],
    rewritten: [".pnp.cjs", ".pnp.js", ".pnp.data.json"],
  },
  "pyproject.toml": { copied: ["poetry.lock", "uv.lock", "pdm.lock"] },
  Pipfile: { copied: ["Pipfile.lock"] },
  "composer.json": { copied: ["vendor", "composer.lock"] },
  Gemfile: { linked: ["vendor/bundle"], copied: ["vendor", "Gemfile.lock", ".bundle/config"] },
  "go.mod": { copied: ["vendor"] },
  "Cargo.toml": { copied: ["vendor", "Cargo.lock"] },
};

export async function findIgnoredDependencies(
  repository: WorkingRepository,
  tree: Tree,
): Promise<IgnoredDependencies> {
  const { root } = repository;
  const isUntracked = (path: string): boolean =>
    existsSync(`${root}/${path}`) && !tree.get(path) && !tree.hasFolder(`${path}/`);
  const candidates = Object.entries(besideManifests).flatMap(([manifest, kinds]) =>
    tree
      .named(manifest)
      .flatMap(({ path }) =>
        Object.entries(kinds).flatMap(([kind, names]) =>
          names.map((name) => ({ kind, path: parentFolder(path) + name })),
        ),
      ),
  );
  const existing = [{ kind: "copied", path: "vendor" }, ...candidates].filter(
    ({ path }) => isUntracked(path) && !hasNonFolderParent(root, path),
  );
  const ignored = await findIgnoredPaths(repository, unique(existing.map(({ path }) => path)));
  const found: IgnoredDependencies = { linked: [], copied: [], rewritten: [] };
  for (const { kind, path } of existing.filter(({ path }) => ignored.has(path))) {
    found[kind as keyof IgnoredDependencies].push(dependencyAt(root, path));
  }
  return found;
}
