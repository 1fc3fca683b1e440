// Cargo and Clippy: how to read their output, how to test that they have reached a file, and the
// layout of the target folder.
import { probeName, type Tool } from "./types.js";

export const cargo: Tool = {
  name: "cargo",
  command: "cargo( \\+\\S+)? (clippy|check|build)",
  configs: ["Cargo.toml", "Cargo.lock", "clippy.toml", ".clippy.toml", "rust-toolchain.toml"],
  packages: "none",
  followsImports: true,
  output: {
    signature: /^error: could not compile `/,
    noise:
      /^ +(Checking|Compiling|Download(ing|ed)|Updating|Locking|Adding|Blocking) |^error: (could not compile `.*` .*due to|aborting due to)|^warning: (build failed, waiting|`.*` .*generated \d+ warning)/,
    // Under -D warnings, rustc itself calls them errors.
    warnings: { label: /^warning[:[]/ },
  },
  probe: {
    files: /\.rs$/,
    // Names are checked in the last phase, beside Clippy's lints. An error here would keep the
    // crates that depend on this one from being built.
    addProblem: (text, _, id) =>
      `${text}\n#[allow(dead_code)] #[warn(warnings, non_snake_case)] fn ${probeName}_N${id}() {}\n`,
  },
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
