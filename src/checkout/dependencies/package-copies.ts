// Replaces the links in the checkout's node_modules with copies of the packages, for tools that
// refuse a package whose real path is outside the project.
//
// Hard links would be quicker to make. But they need one file system, and change the ctime of the
// user's files, by which cached results and the baseline tell that a package has been edited.
import {
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  statSync,
  unlinkSync,
  utimesSync,
} from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { isTrackedFile } from "../../snapshot/types.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import { errorCode } from "../../system/errors.js";
import { hasNonFolderParent, listFolder, readStats, removeTree } from "../../system/files.js";
import { sha256OfParts } from "../../system/hash.js";
import { packageCopiesFolder } from "../cache-folder.js";
import { moduleCaches } from "./fingerprint.js";
import { makeLink, toCheckoutPath, type LinkContext } from "./links.js";
import { listLinkedModules } from "./node.js";
import { saveCopiesInUse, storedName } from "./package-store.js";

/** A link in the checkout, and the absolute path that it leads to. */
interface Link {
  path: string;
  target: string;
}

/** For each package's path, the stamps of its source and of its copy when that was made. */
type CopyStamps = Record<string, string>;

type PathMapper = (target: string) => string | undefined;

/**
 * Copies only the packages that differ from their stored copy. If they cannot be copied, as on a full
 * disk, the links stay and the result is false.
 */
export async function copyPackages(context: LinkContext, cacheFolder: string): Promise<boolean> {
  const { checkout } = context;
  const store = packageCopiesFolder(cacheFolder);
  const toMirror = createMirrorMapper(context);
  // A task may have deleted a mirror, or put a link to the user's own folder in its place.
  const mirrors = listLinkedModules(context).filter(
    ({ path }) => !hasNonFolderParent(checkout, `${path}/_`) && existsSync(join(checkout, path)),
  );
  const links = mirrors.flatMap(({ path }) => findLinks(context, path));
  const packages = links.filter(({ path, target }) => toMirror(target) === join(checkout, path));
  try {
    await updateStore(context, store, packages, toMirror);
  } catch (error) {
    if (!errorCode(error)) throw error;
    removeTree(store);
    return false;
  }
  saveCopiesInUse(
    cacheFolder,
    packages.map(({ path }) => path),
  );
  for (const { path, target } of links) {
    const [link, mirrored] = [join(checkout, path), toMirror(target)];
    if (!mirrored) continue;
    unlinkSync(link);
    if (mirrored === link) renameSync(join(store, storedName(path)), link);
    // Such a link leads to another package, as those in .bin and pnpm's do.
    else makeLink(mirrored, link, isFolder(target));
  }
  // The next run rebuilds a mirror whose time has changed. A disk with coarse times may show none.
  for (const { path } of mirrors) utimesSync(join(checkout, path), 0, 0);
  return true;
}

/** Returns a function that maps a path in one of the user's node_modules to the checkout. */
function createMirrorMapper(context: LinkContext): PathMapper {
  const mirrors = listLinkedModules(context).map(({ path, source }) => ({
    source: realpathSync(source) + sep,
    folder: join(context.checkout, path),
  }));
  return (target) => {
    const mirror = mirrors.find(({ source }) => target.startsWith(source));
    return mirror && join(mirror.folder, target.slice(mirror.source.length));
  };
}

function findLinks(context: LinkContext, folder: string): Link[] {
  return readdirSync(join(context.checkout, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return moduleCaches.test(entry.name) ? [] : findLinks(context, path);
    return entry.isSymbolicLink() && !isTrackedFile(context.tree, path)
      ? [{ path, target: readLinkTarget(join(context.checkout, path)) }]
      : [];
  });
}

async function updateStore(
  context: LinkContext,
  store: string,
  packages: Link[],
  toMirror: PathMapper,
): Promise<void> {
  const { root, checkout, linked, copied } = context;
  const stampsFile = join(store, "stamps");
  // These decide where the links inside a copy lead.
  const key = JSON.stringify([root, checkout, linked, copied]);
  const previous = readCache<CopyStamps>(stampsFile, key) ?? {};
  const wanted = new Set(packages.map(({ path }) => storedName(path)));
  for (const name of listFolder(store)) if (!wanted.has(name)) removeTree(join(store, name));
  mkdirSync(store, { recursive: true });

  const mapTarget = (target: string): string =>
    toMirror(target) ?? toCheckoutPath(context, target) ?? target;
  const stamps: CopyStamps = {};
  for (const { path, target: source } of packages) {
    const copy = join(store, storedName(path));
    // The source is read first, so that an edit during the copying is seen by the next run.
    const sourceStamp = stampTree(source);
    stamps[path] = sourceStamp + stampTree(copy);
    if (stamps[path] === previous[path]) continue;
    // Copying can take many seconds, during which progress is drawn and signals are handled.
    await new Promise((resume) => setImmediate(resume));
    removeTree(copy);
    copyTree(source, copy, mapTarget);
    stamps[path] = sourceStamp + stampTree(copy);
  }
  writeCache(stampsFile, key, stamps);
}

/** A hash that changes when any file at or below `top` is written, replaced, added or removed. */
function stampTree(top: string): string {
  const parts: string[] = [];
  function visit(path: string, name: string, isDirectory: boolean): void {
    if (isDirectory) {
      parts.push(`${name}/`);
      for (const entry of readdirSync(path, { withFileTypes: true }))
        if (entry.name !== ".git") visit(path + sep + entry.name, entry.name, entry.isDirectory());
      parts.push("/");
    } else {
      const { ino, size, ctimeMs } = lstatSync(path);
      parts.push(`${name}/${ino} ${size} ${ctimeMs}`);
    }
  }
  const stats = readStats(top);
  if (stats) visit(top, "", stats.isDirectory());
  return sha256OfParts([parts.join("\0")]);
}

function copyTree(source: string, copy: string, mapTarget: (target: string) => string): void {
  const stats = lstatSync(source);
  if (stats.isFile()) copyFileSync(source, copy, constants.COPYFILE_FICLONE);
  else if (stats.isSymbolicLink()) {
    const target = existsSync(source) ? realpathSync(source) : readLinkTarget(source);
    makeLink(mapTarget(target), copy, isFolder(source));
  } else if (stats.isDirectory()) {
    mkdirSync(copy);
    for (const name of readdirSync(source))
      if (name !== ".git") copyTree(join(source, name), join(copy, name), mapTarget);
  }
}

function readLinkTarget(link: string): string {
  return resolve(dirname(link), readlinkSync(link));
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
