// Cargo's target folder is a cache, but for two things in it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Tree } from "../../git/tree.js";
import { diskPath, namesIn, readIfPresent, removeTree, statsOf } from "../../system/files.js";
import { folderOf } from "../../text/names.js";

/** It leaves the programs of removed targets behind, and links the others back in an instant. */
export function removeCargoPrograms(target: string): void {
  for (const folder of profilesIn(target).flatMap((profile) => [
    profile,
    join(profile, "examples"),
  ])) {
    const programs = namesIn(folder).filter((name) => !/^\.|-[0-9a-f]{16}\b/.test(name));
    for (const name of programs)
      if (statsOf(join(folder, name))?.isFile()) removeTree(join(folder, name));
  }
}

/** It neither empties a build script's output folder, nor notices that files from it are gone. */
export function forgetBuildScripts(target: string, checkout: string, tree: Tree): void {
  const crates = tree.named("build.rs").flatMap(({ path }) => {
    const manifest =
      readIfPresent(diskPath(checkout, `${folderOf(path)}Cargo.toml`))?.toString() ?? "";
    return /^\[package\][^]*?^name\s*=\s*["'](.*?)["']/m.exec(manifest)?.[1] ?? [];
  });
  for (const folder of profilesIn(target).flatMap((profile) => [
    join(profile, "build"),
    join(profile, ".fingerprint"),
  ]))
    for (const name of namesIn(folder))
      if (crates.includes(name.replace(/-[0-9a-f]{16}$/, ""))) removeTree(join(folder, name));
}

function profilesIn(target: string): string[] {
  const foldersIn = (folder: string): string[] => namesIn(folder).map((name) => join(folder, name));
  const isProfile = (folder: string): boolean => existsSync(join(folder, ".cargo-lock"));
  // With --target there is one more level.
  return foldersIn(target).flatMap((folder) =>
    isProfile(folder) ? [folder] : foldersIn(folder).filter(isProfile),
  );
}
