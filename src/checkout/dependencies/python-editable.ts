// Redirects Python's editable installs (`pip install -e`) to the checkout. They point at the
// working tree, so tasks would otherwise import unstaged code.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { listFolder, readIfPresent, writeAtomically } from "../../system/files.js";

/** The folders that editable installs have put on a virtual environment's import path. */
export function findEditableFolders(environment: string): string[] {
  const list = (folder: string): string[] => listFolder(folder).map((name) => join(folder, name));
  return [join(environment, "Lib"), ...list(join(environment, "lib"))]
    .flatMap((library) => list(join(library, "site-packages")))
    .flatMap((file) => {
      if (file.endsWith(".pth")) return (readIfPresent(file)?.toString() ?? "").split(/\r?\n/);
      return /^_+editable_.*\.py$/.test(basename(file))
        ? parseImportHook(readFileSync(file, "utf8"))
        : [];
    })
    .filter((folder) => isAbsolute(folder));
}

// Reads the folders from the source of an editable install's import hook:
// setuptools:   MAPPING = {'app': '/src/project/app'}
// editables:    F.map_module('app', '/src/project/app/__init__.py')
function parseImportHook(finder: string): string[] {
  return Array.from(finder.matchAll(/'(\w+)'[:,] '([^'\n]+)'/g)).flatMap(
    ([, name, target = ""]) => {
      const module = target.replaceAll("\\\\", "/").replace(/(\/__init__)?\.py$/, "");
      return basename(module) === name ? [dirname(module)] : [];
    },
  );
}

// The source of sitecustomize.py, which Python runs at startup. The working tree's folders stay on
// sys.path, because an old-style install keeps its metadata there, but no module is found in them.
const siteCustomizeSource = `
def _hide(moved):
    import os, sys

    class Nothing:
        def find_spec(self, name, target=None):
            return None

    def hook(path):
        if path in moved:
            return Nothing()
        raise ImportError(path)

    sys.path_hooks.insert(0, hook)
    for path in moved:
        sys.path_importer_cache.pop(path, None)
    for name, module in list(sys.modules.items()):
        mapping = getattr(module, "MAPPING", {}) if name.startswith("__editable__") else {}
        for package, path in mapping.items():
            folder, last = os.path.split(path)
            mapping[package] = os.path.join(moved.get(folder, folder), last)

    # The environment may have a module of this name too.
    sys.path.remove(os.path.dirname(__file__))
    own = sys.modules.pop("sitecustomize")
    try:
        import sitecustomize
    except ImportError:
        sys.modules["sitecustomize"] = own
`;

/**
 * Keeps Python from falling back on the working tree's folders, where it would find a module that
 * was never added to git. `moved` maps each of those folders to its path in the checkout. Returns
 * the folder to put on PYTHONPATH.
 */
export function hideWorkingFolders(checkout: string, moved: Record<string, string>): string {
  const folder = join(checkout, ".git", "python");
  const file = join(folder, "sitecustomize.py");
  if (!existsSync(file))
    writeAtomically(file, `${siteCustomizeSource}\n_hide(${JSON.stringify(moved)})\n`);
  return folder;
}
