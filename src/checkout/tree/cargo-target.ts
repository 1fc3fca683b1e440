// Cargo's target folder is a cache, but for two things in it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Tree } from "../../git/tree.js";
import { diskPath, namesIn, readIfPresent, removeTree, readStats } from "../../system/files.js";
import { parentFolder } from "../../text/names.js";
import { cargoTarget, crateNameIn } from "../../tools/cargo.js";

/** It leaves the programs of removed targets behind, and links the others back in an instant. */
export function removeCargoPrograms(target: string): void {
  for (const folder of profilesIn(target).flatMap((profile) =>
    cargoTarget.programFolders.map((name) => join(profile, name)),
  )) {
    const programs = namesIn(folder).filter(cargoTarget.isProgram);
    for (const name of programs)
      if (readStats(join(folder, name))?.isFile()) removeTree(join(folder, name));
  }
}

/** It neither empties a build script's output folder, nor notices that files from it are gone. */
export function forgetBuildScripts(target: string, checkout: string, tree: Tree): void {
  const crates = tree.named("build.rs").flatMap(({ path }) => {
    const manifest =
      readIfPresent(diskPath(checkout, `${parentFolder(path)}Cargo.toml`))?.toString() ?? "";
    return crateNameIn(manifest) ?? [];
  });
  for (const folder of profilesIn(target).flatMap((profile) =>
    cargoTarget.buildScriptFolders.map((name) => join(profile, name)),
  ))
    for (const name of namesIn(folder))
      if (crates.includes(cargoTarget.crateName(name))) removeTree(join(folder, name));
}

function profilesIn(target: string): string[] {
  const foldersIn = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  const isProfile = (folder: string): boolean =>
    existsSync(join(folder, cargoTarget.profileMarker));
  // With --target there is one more level.
  return foldersIn(target).flatMap((folder) =>
    isProfile(folder) ? [folder] : foldersIn(folder).filter(isProfile),
  );
}
