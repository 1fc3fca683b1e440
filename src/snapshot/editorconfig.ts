// Resolves EditorConfig properties from the `.editorconfig` files in a git tree, not from disk.
import type { Session } from "../git/session.js";
import { present } from "../system/errors.js";
import { parentFolder, foldersAbove } from "../text/paths.js";
import { matchPlainGlob, type PathTest } from "../text/path-patterns.js";
import { filesAbove, readRuleFiles } from "./rule-files.js";
import type { EditorConfig, Tree } from "./types.js";

interface ConfigFile {
  isRoot: boolean;
  sections: { matches: PathTest; properties: Record<string, string> }[];
}

const noProperties: EditorConfig = {};

/** Returns the properties that apply to each of the paths, in the same order. */
export async function readEditorConfig(
  session: Session,
  tree: Tree,
  paths: string[],
): Promise<EditorConfig[]> {
  const entries = filesAbove(tree, paths, ".editorconfig");
  if (entries.length === 0) return paths.map(() => noProperties);
  const contents = await readRuleFiles(session, entries);
  const files = new Map(
    entries.map(({ path }, index) => [
      parentFolder(path),
      parse(present(contents[index]).toString()),
    ]),
  );
  return paths.map((path) => {
    let properties = noProperties;
    for (const folder of foldersAbove(path)) {
      const file = files.get(folder);
      if (file?.isRoot) properties = noProperties;
      for (const section of file?.sections ?? []) {
        if (!section.matches(path.slice(folder.length))) continue;
        properties = { ...properties, ...section.properties };
      }
    }
    return properties;
  });
}

// This parser exists because the `editorconfig` package compiles WebAssembly as it loads, which is
// too slow for every commit.
function parse(text: string): ConfigFile {
  const preamble: Record<string, string> = {};
  const sections: ConfigFile["sections"] = [];
  for (const line of text.split(/\r?\n/).map((raw) => raw.trim())) {
    const header = /^\[(.{1,1024})\]\s*([#;].*)?$/.exec(line)?.[1];
    const equals = line.indexOf("=");
    if (header) sections.push({ matches: matchSection(header), properties: {} });
    else if (equals > 0 && !/^[#;]/.test(line)) {
      const properties = sections.at(-1)?.properties ?? preamble;
      const value = line.slice(equals + 1).replace(/\s[#;].*/, "");
      properties[line.slice(0, equals).trim().toLowerCase()] = value.trim().toLowerCase();
    }
  }
  return { isRoot: preamble.root === "true", sections };
}

function matchSection(header: string): PathTest {
  if (header === "*") return () => true;
  const glob = header.includes("/") ? header.replace(/^\//, "") : `**/${header}`;
  // In EditorConfig, `**` crosses folders even within a name, as in `lib/**.js`.
  return matchPlainGlob(glob.replace(/(?<=[^/])\*\*|\*\*(?=[^/])/g, "{*,*/**/*}"));
}
