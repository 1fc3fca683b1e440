// Cargo: the summary lines of its output, and the layout of its target folder.
import type { Tool } from "./types.js";

export const cargo: Tool = {
  name: "cargo",
  output: { summary: /could not compile|aborting due to/ },
};

export const cargoTarget = {
  /** Each profile's folder, such as debug/, has this file. */
  profileMarker: ".cargo-lock",
  /** The folders of a profile that hold programs. */
  programFolders: [".", "examples"],
  /** The folders of a profile that hold a build script's results, as CRATE-HASH. */
  buildScriptFolders: ["build", ".fingerprint"],
  isProgram: (name: string): boolean => !/^\.|-[0-9a-f]{16}\b/.test(name),
  crateName: (folder: string): string => folder.replace(/-[0-9a-f]{16}$/, ""),
};

/** The package's name in the text of a Cargo.toml. */
export function crateNameIn(manifest: string): string | undefined {
  return /^\[package\][^]*?^name\s*=\s*["'](.*?)["']/m.exec(manifest)?.[1];
}
