// Loads the hook's bundle with V8's compiled code from the last run, which Node 20 does not do
// itself. The bundle is CommonJS: one main file, and others that it loads on first need.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Script } from "node:vm";

type Wrapper = (
  exports: object,
  load: (name: string) => unknown,
  folder: string,
  file: string,
) => void;

const bundle = join(import.meta.dirname, "hook");
// A hook starts at the top of the working tree, and git sets GIT_DIR wherever that has no .git.
const cacheFolder = join(process.env.GIT_DIR ?? ".git", "stagegate");
// V8 itself compares only its version and the length of the source.
const label = Buffer.from(`${BUILD_ID} ${process.version} ${process.arch}\n`);
const loaded = new Map<string, object>();
const uncached = new Map<string, Script>();

function load(name: string): unknown {
  if (!name.startsWith(".")) return process.getBuiltinModule(name);
  const file = join(bundle, name);
  const known = loaded.get(file);
  if (known) return known;
  const exports = {};
  loaded.set(file, exports);

  const cacheFile = join(cacheFolder, `code-${basename(name, ".cjs")}`);
  const cachedData = readCode(cacheFile);
  const source = `(function (exports, require, __dirname, __filename) {${readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(cacheFile, script);
  (script.runInThisContext() as Wrapper)(exports, load, bundle, file);
  return exports;
}

// V8 would crash on damaged code. Comparing two copies finds damage faster than any checksum.
function readCode(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const half = bytes.subarray(0, bytes.length >> 1);
    const isSound =
      half.equals(bytes.subarray(half.length)) && label.equals(half.subarray(-label.length));
    return isSound ? half.subarray(0, -label.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(file: string, code: Buffer): void {
  try {
    if (!existsSync(cacheFolder)) mkdirSync(cacheFolder);
    writeFileSync(`${file}.tmp`, Buffer.concat([code, label, code, label]));
    renameSync(`${file}.tmp`, file);
  } catch {
    // A cache that cannot be written only costs time.
  }
}

// At the end, so that the functions that this run compiled are in it.
process.once("exit", () =>
  uncached.forEach((script, file) => writeCode(file, script.createCachedData())),
);
load("./main.cjs");
