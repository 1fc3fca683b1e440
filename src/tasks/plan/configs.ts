// Finds the folders in which a task's tool reads one of the changed config files, directly or through
// another config, as a tsconfig.json does with `extends`.
import { posix } from "node:path";
import type { Task } from "../../policy/types.js";
import { computeFromTree } from "../../snapshot/tree-reader.js";
import type { Snapshot } from "../../snapshot/types.js";
import type { FileReader } from "../../text/package-json.js";
import { baseName, foldersAbove, parentFolder } from "../../text/paths.js";
import { profileCommand } from "../../tools/recognize.js";

/** Those of the task's `folders` in which it reads one of the `changed` paths. */
export function selectReaders(
  task: Task,
  folders: string[],
  changed: string[],
  { tree, blobs }: Pick<Snapshot, "tree" | "blobs">,
): Promise<string[]> {
  const isChanged = new Set(changed);
  return computeFromTree(tree, blobs, (files) =>
    folders.filter((cwd) => {
      const { tools, text } = profileCommand({ run: task.run, cwd }, files);
      const names = tools.flatMap(({ configs }) => configs ?? []);
      if (names.length === 0) return false;
      const inner = task.each === undefined ? names : [];
      const configs = new Set([
        ...foldersAbove(`${cwd}_`).flatMap((folder) => names.map((name) => folder + name)),
        ...changed.filter((path) => path.startsWith(cwd) && inner.includes(baseName(path))),
        ...namedConfigs(text, cwd, names, changed),
      ]);
      // A config that is found is added to `configs`, so this loop visits it too.
      for (const path of configs) {
        if (isChanged.has(path)) return true;
        for (const other of namedConfigs(
          readSettings(files, path),
          parentFolder(path),
          names,
          changed,
        ))
          if (isChanged.has(other) || tree.get(other)) configs.add(other);
      }
      return false;
    }),
  );
}

/** A manifest or a lock file names many files that are no configs. */
function readSettings(files: FileReader, path: string): string {
  return /lock|(^|\/)package\.json$|\.sum$/.test(path) ? "" : (files.read(path) ?? "");
}

/** The paths that the words of a command or a config may stand for. */
function namedConfigs(text: string, folder: string, names: string[], changed: string[]): string[] {
  return (text.match(/[\w@./-]+/g) ?? []).flatMap((word) => {
    const path = posix.join(folder, word).replace(/\/$/, "");
    // A package of the workspace is named as in "@team/configs/base.json".
    const inPackage = changed.filter(
      (other) =>
        /^[@\w].*\//.test(word) &&
        [word, `${word}.json`].some((name) => baseName(name) === baseName(other)),
    );
    const asFile = [path, `${path}.json`].filter((name) =>
      /\.(jsonc?|toml|ini|cfg|ya?ml)$|config\.\w+$|rc$/.test(name),
    );
    const imported = /^\.\.?\//.test(word)
      ? ["", ".js", ".ts", ".cjs", ".mjs", "/index.js"].map((end) => path + end)
      : [];
    return [
      ...asFile,
      ...imported.filter((name) => /\.[cm]?[jt]s$/.test(name)),
      ...names.map((name) => `${path}/${name}`),
      ...inPackage,
    ];
  });
}
