// Lets code that reads files synchronously, through a `FileReader`, work on the blobs of a tree.
import type { FileReader } from "../text/package-json.js";
import { isRegularFile, type Entry, type Snapshot, type Tree } from "./types.js";

/**
 * Calls `compute` until it asks for no file that has not been loaded yet. So `compute` must be free
 * of side effects.
 */
export async function computeFromTree<Result>(
  tree: Tree,
  blobs: Snapshot["blobs"],
  compute: (reader: FileReader) => Result,
): Promise<Result> {
  const texts = new Map<string, string>();
  for (;;) {
    const missing = new Map<string, Entry>();
    const result = compute({
      read(path) {
        const entry = texts.has(path) ? undefined : tree.get(path);
        if (entry && isRegularFile(entry)) missing.set(path, entry);
        return texts.get(path);
      },
    });
    if (missing.size === 0) return result;
    const contents = await blobs.read([...missing.values()]);
    for (const [index, path] of [...missing.keys()].entries())
      texts.set(path, String(contents[index]));
  }
}
