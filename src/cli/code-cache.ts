// Chooses where the CLI keeps V8's compiled code: stagegate/code/<build> in the user's cache
// folder. A hook keeps it in .git, but a command may start anywhere, even in a repository that git
// does not trust.
import { dirname, isAbsolute, join } from "node:path";
import { codeVersion, type CodeCache } from "../system/bundle-loader.js";

// In an ES module, importing node:fs would load its streams and promises too.
const fs = process.getBuiltinModule("node:fs");

/** How many builds stay cached. Projects may use different releases of stagegate and of Node. */
const maxBuilds = 8;

/** Creates this build's cache folder if needed. Returns undefined if no location is safe. */
export function prepareCodeCache(args: string[]): CodeCache | undefined {
  // With these variables set, any folder may be a working tree. Bun is left out because it reports
  // a version of Node as its own.
  if (process.env.GIT_DIR || process.env.GIT_WORK_TREE || process.versions.bun) return undefined;
  try {
    const cache = userCacheFolder();
    if (!cache) return undefined;
    const real = fs.realpathSync.native(cache);
    if (!isOwnFolder(real, 0o022) || !isInSafePlace(real)) return undefined;
    const builds = join(real, "stagegate", "code");
    const folder = join(builds, codeVersion.replaceAll(" ", "-"));
    const isNew = !fs.existsSync(folder);
    for (const path of [dirname(builds), builds, folder]) {
      fs.mkdirSync(path, { recursive: true, mode: 0o700 });
      if (!isOwnFolder(path, path === folder ? 0o077 : 0o022)) return undefined;
    }
    if (isNew) removeOldBuilds(builds, folder);
    return { folder, extend: recordFirstRun(folder, args) };
  } catch {
    // A cache that is missing or cannot be written only costs time.
    return undefined;
  }
}

function userCacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: local, HOME: home } = process.env;
  // Windows does not report who may write to a folder, so only the user's profile is trusted.
  if (process.platform === "win32") return local && isAbsolute(local) ? local : undefined;
  if (chosen && isAbsolute(chosen)) return chosen;
  if (!home || !isAbsolute(home)) return undefined;
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/**
 * Whether the path is a real folder (no symlink) that the user owns, with no `forbidden` mode bit.
 */
function isOwnFolder(folder: string, forbidden: number): boolean {
  const user = process.getuid?.();
  const stats = fs.lstatSync(folder);
  if (!stats.isDirectory()) return false;
  return user === undefined || (stats.uid === user && (stats.mode & forbidden) === 0);
}

/** Whether the folder is outside every working tree, and no other user can replace it. */
function isInSafePlace(folder: string): boolean {
  if (fs.existsSync(join(folder, ".git"))) return false;
  const user = process.getuid?.();
  const { uid, mode } = fs.lstatSync(folder);
  // In a folder with the sticky bit, only an entry's owner can rename it.
  const isShared = (mode & 0o022) !== 0 && (mode & 0o1000) === 0;
  if (user !== undefined && (isShared || (uid !== user && uid !== 0))) return false;
  return dirname(folder) === folder || isInSafePlace(dirname(folder));
}

/**
 * Records that this command has run, and returns whether this is its first run. Each command calls
 * different functions, so its first run has compiled code to add to the cache.
 */
function recordFirstRun(folder: string, args: string[]): boolean {
  const [command = ""] = args;
  if (!/^[a-z]{1,12}$/.test(command) || args.includes("--help") || args.includes("-h"))
    return false;
  const marker = join(folder, `ran-${command}`);
  if (fs.existsSync(marker)) return false;
  fs.writeFileSync(marker, "");
  return true;
}

function removeOldBuilds(builds: string, current: string): void {
  const newestFirst = fs
    .readdirSync(builds)
    .map((name) => join(builds, name))
    .filter((folder) => folder !== current)
    .map((folder) => ({ folder, written: fs.lstatSync(folder).mtimeMs }))
    .sort((left, right) => right.written - left.written);
  for (const { folder } of newestFirst.slice(maxBuilds - 1))
    fs.rmSync(folder, { recursive: true, force: true });
}
