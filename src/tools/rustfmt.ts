// rustfmt: how to detect a Rust project, and the task that `init` writes for it.
import { fieldAt } from "../system/collections.js";
import { parentFolder } from "../text/paths.js";
import { foldersUpFrom } from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import { vendoredGlobs } from "./support/third-party.js";
import type { ToolUsage, StarterTool } from "./types.js";

export const rustfmt: StarterTool = {
  name: "rustfmt",
  title: "rustfmt",
  detect: (project) => project.named("Cargo.toml"),
  task: (usage) => ({
    description: "formats Rust, in the edition of the crate",
    program: "rustfmt",
    // Without skip_children, rustfmt follows each `mod` into files that are not part of the commit.
    options: [`--edition ${readEdition(usage)} --config skip_children=true {files}`],
    files: extensionGlobs("rs"),
    exclude: vendoredGlobs(usage, /\.rs$/),
    fix: true,
  }),
};

/**
 * The Rust edition in Cargo.toml, which only cargo reads. By itself, rustfmt assumes 2015 and
 * rejects `async`.
 */
function readEdition({ project, folder, evidence }: ToolUsage): string {
  const read = (path: string, ...keys: string[]): unknown =>
    fieldAt(project.readToml(path), ...keys);
  const isCrate = read(evidence, "package") !== undefined;
  const own = read(evidence, "package", "edition");
  if (isCrate && own === undefined) return "2015";
  const inherited = foldersUpFrom(folder).map((above) =>
    read(`${above}Cargo.toml`, "workspace", "package", "edition"),
  );
  const members = project
    .named("Cargo.toml")
    .filter((path) => parentFolder(path).startsWith(folder))
    .map((path) => read(path, "package", "edition"));
  const editions = [own, ...inherited, ...members].filter((value) => typeof value === "string");
  return editions.find((edition) => /^\d{4}$/.test(edition)) ?? "2015";
}
