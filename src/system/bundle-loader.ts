// Runs a bundle with the code that V8 compiled in an earlier run, which Node 20 does not do itself.
// A bundle is a folder of CommonJS files: main.cjs, and others that it loads on first need.
import type { Script } from "node:vm";

// In an ES module, importing node:fs would load its streams and promises too.
const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");
const vm = process.getBuiltinModule("node:vm");

type Wrapper = (
  exports: object,
  load: (name: string) => unknown,
  folder: string,
  file: string,
) => void;

/**
 * Identifies what cached code is valid for. V8 checks only its own version and the source's length.
 */
export const codeVersion = `${BUILD_ID} ${process.version} ${process.arch}`;
const label = Buffer.from(`${codeVersion}\n`);

export interface CodeCache {
  /** The code in this folder is run unchecked, so only the user may have write access to it. */
  folder: string;
  /**
   * Rewrites a valid cache too, to add this run's functions. V8 compiles each at its first call.
   */
  extend?: boolean;
}

export function runBundle(bundle: string, cache: CodeCache | undefined): void {
  const loaded = new Map<string, object>();
  const toSave = new Map<string, Script>();

  function load(name: string): unknown {
    if (!name.startsWith(".")) return process.getBuiltinModule(name);
    const file = path.join(bundle, name);
    const known = loaded.get(file);
    if (known) return known;
    const exports = {};
    loaded.set(file, exports);

    const cacheFile = cache && path.join(cache.folder, `code-${path.basename(name, ".cjs")}`);
    const cachedData = cacheFile ? readCode(cacheFile) : undefined;
    const source = `(function (exports, require, __dirname, __filename) {${fs.readFileSync(file, "utf8")}\n})`;
    const script = new vm.Script(source, { filename: file, cachedData });
    if (cacheFile && (cache.extend || !cachedData || script.cachedDataRejected))
      toSave.set(cacheFile, script);
    (script.runInThisContext() as Wrapper)(exports, load, bundle, file);
    return exports;
  }

  // Saving at exit includes the functions that were compiled during this run.
  process.once("exit", () =>
    toSave.forEach((script, file) => writeCode(file, script.createCachedData())),
  );
  load("./main.cjs");
}

// V8 would crash on damaged code, so the file holds two copies. Comparing them finds damage faster
// than any checksum.
function readCode(file: string): Buffer | undefined {
  try {
    const bytes = fs.readFileSync(file);
    const half = bytes.subarray(0, bytes.length >> 1);
    const isIntact =
      half.equals(bytes.subarray(half.length)) && label.equals(half.subarray(-label.length));
    return isIntact ? half.subarray(0, -label.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(file: string, code: Buffer): void {
  try {
    if (!fs.existsSync(path.dirname(file))) fs.mkdirSync(path.dirname(file));
    fs.writeFileSync(`${file}.tmp`, Buffer.concat([code, label, code, label]));
    fs.renameSync(`${file}.tmp`, file);
  } catch {
    // A cache that cannot be written only costs time.
  }
}
