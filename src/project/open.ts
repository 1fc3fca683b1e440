// Builds a `Project` from a working tree and the tree of its tracked files.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { modes, type Tree } from "../snapshot/types.js";
import { listFolder, readIfPresent } from "../system/files.js";
import { decodeText } from "../text/decode.js";
import type { Project } from "./project.js";

/**
 * File contents come from the working tree and not from the index, because a `Project` serves
 * one-off commands, such as `migrate`, whose result a person reviews.
 */
export function openProject(root: string, tree: Tree): Project {
  return {
    read(path) {
      const file = resolve(root, path);
      const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
      const bytes = isFile ? readIfPresent(file) : undefined;
      return bytes && (decodeText(bytes) ?? bytes.toString());
    },
    named: (name) => tree.named(name).map(({ path }) => path),
    list: (folder) => listFolder(resolve(root, folder)).sort(),
    isTracked: (path) => tree.get(path) !== undefined,
    isExecutable: (path) => tree.get(path)?.mode === modes.executable,
  };
}
