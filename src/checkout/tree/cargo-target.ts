// Removes the two parts of Cargo's target folder that can go stale: linked programs and the output
// of build scripts. The rest is a cache that Cargo validates itself.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Tree } from "../../git/tree.js";
import { diskPath, listFolder, readIfPresent, removeTree, readStats } from "../../system/files.js";
import { parentFolder } from "../../text/paths.js";
import { cargoTarget, crateNameIn } from "../../tools/cargo.js";

/**
 * Cargo leaves the programs of deleted targets behind, and restores the others almost instantly.
 */
export function removeCargoPrograms(target: string): void {
  for (const folder of findProfileFolders(target).flatMap((profile) =>
    cargoTarget.programFolders.map((name) => join(profile, name)),
  )) {
    const programs = listFolder(folder).filter(cargoTarget.isProgram);
    for (const name of programs)
      if (readStats(join(folder, name))?.isFile()) removeTree(join(folder, name));
  }
}

/**
 * Makes the project's build scripts run again. Cargo neither empties a script's output folder, nor
 * notices that files which the script wrote are gone.
 */
export function removeBuildScriptOutput(target: string, checkout: string, tree: Tree): void {
  const crates = tree.named("build.rs").flatMap(({ path }) => {
    const manifest =
      readIfPresent(diskPath(checkout, `${parentFolder(path)}Cargo.toml`))?.toString() ?? "";
    return crateNameIn(manifest) ?? [];
  });
  for (const folder of findProfileFolders(target).flatMap((profile) =>
    cargoTarget.buildScriptFolders.map((name) => join(profile, name)),
  ))
    for (const name of listFolder(folder))
      if (crates.includes(cargoTarget.crateName(name))) removeTree(join(folder, name));
}

function findProfileFolders(target: string): string[] {
  const foldersIn = (folder: string): string[] =>
    listFolder(folder).map((name) => join(folder, name));
  const isProfile = (folder: string): boolean =>
    existsSync(join(folder, cargoTarget.profileMarker));
  // With --target there is one more level.
  return foldersIn(target).flatMap((folder) =>
    isProfile(folder) ? [folder] : foldersIn(folder).filter(isProfile),
  );
}
