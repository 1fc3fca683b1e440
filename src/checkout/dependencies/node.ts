// Finds the Node dependencies that need special handling: node_modules folders above the project,
// and the packages that vitest loads as setup files.
import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Tree } from "../../git/tree.js";
import { diskPath, readIfPresent } from "../../system/files.js";
import { baseName, foldersAbove } from "../../text/paths.js";
import { setupPackagesIn, vitestConfigs } from "../../tools/vitest.js";
import { dependencyAt, type Dependencies, type Dependency } from "./types.js";

export function listLinkedModules({ linked }: Pick<Dependencies, "linked">): Dependency[] {
  return linked.filter(({ path }) => baseName(path) === "node_modules");
}

/** Node and npm also look in parent folders, as from a worktree inside the main working tree. */
export function findModulesAbove(root: string): Dependency[] {
  const sources: string[] = [];
  for (let folder = root; dirname(folder) !== folder; folder = dirname(folder))
    sources.push(join(dirname(folder), "node_modules"));
  // Only the two folders above the checkout belong to stagegate, so at most two can be linked.
  return sources
    .filter((source) => existsSync(source))
    .slice(0, 2)
    .map((source, index) => ({ path: `${"../".repeat(index + 1)}node_modules`, source }));
}

/**
 * For a browser-like environment, vitest refuses a setup file whose real path is outside the
 * project. So the packages in its `setupFiles` are copied, and not linked.
 */
export function findSetupPackages(root: string, tree: Tree, linked: Dependency[]): Dependency[] {
  const mirrors = new Set(linked.map(({ path }) => path));
  if (mirrors.size === 0) return [];
  return vitestConfigs
    .flatMap((name) => tree.named(name))
    .flatMap(({ path }) => {
      const config = readIfPresent(diskPath(root, path))?.toString() ?? "";
      const folders = foldersAbove(path)
        .reverse()
        .filter((folder) => mirrors.has(`${folder}node_modules`));
      return setupPackagesIn(config).flatMap((name) => {
        const installed = folders
          .map((folder) => dependencyAt(root, `${folder}node_modules/${name}`))
          .find(({ source }) => existsSync(source));
        return installed ? toCopiedPackage(installed, name) : [];
      });
    });
}

function toCopiedPackage({ path, source }: Dependency, name: string): Dependency[] {
  const real = realpathSync(source);
  const modules = real.slice(0, -name.length - 1);
  // A workspace package already resolves to the checkout, and needs no copy.
  if (basename(modules) !== "node_modules") return [];
  return [
    { path, source: real, siblings: lstatSync(source).isSymbolicLink() ? modules : undefined },
  ];
}
