// Rewrites Yarn's Plug'n'Play map, whose package locations are relative to the map, for the
// checkout. Workspaces keep their location and so resolve to the staged code, while other packages
// point to where they are installed.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import {
  isInside,
  hasNonFolderParent,
  readIfPresent,
  writeAtomically,
} from "../../system/files.js";
import type { Dependency } from "./types.js";

export function writePlugAndPlay(
  root: string,
  checkout: string,
  { path, source }: Dependency,
): void {
  const target = join(checkout, path);
  if (!existsSync(dirname(target)) || hasNonFolderParent(checkout, path)) return;
  const move = (location: string): string =>
    relocate(location, root, dirname(source), dirname(target));
  // In the script form of the map, the JSON is inside a single-quoted string.
  const isScript = !path.endsWith(".json");
  const text = readFileSync(source, "utf8").replace(
    /(?<="packageLocation": ?")[^"]+/g,
    (location) =>
      isScript ? move(location.replaceAll("\\'", "'")).replaceAll("'", "\\'") : move(location),
  );
  if (readIfPresent(target)?.toString() !== text) writeAtomically(target, text);
}

// Makes a location that is relative to `from` work from `to`. Locations look like:
// ./packages/app/
// ../../.yarn/berry/cache/a-npm-1.0.0.zip/node_modules/a/
// ./.yarn/__virtual__/b-virtual-4f0c/3/.yarn/berry/cache/…      up three folders from .yarn
function relocate(location: string, root: string, from: string, to: string): string {
  const [, base = "", name, depth, rest = ""] =
    /^(.*)\/(__virtual__\/[^/]+)\/(\d+)\/(.*)$/.exec(location) ?? [];
  const absolute = name
    ? resolve(from, base, "../".repeat(Number(depth)), rest)
    : resolve(from, location);
  if (isInside(root, absolute) && !/(^|[/\\])\.yarn[/\\]/.test(relative(root, absolute)))
    return location;
  const relativePath = `${relative(resolve(to, base), absolute).replaceAll("\\", "/")}/`;
  if (!name) return relativePath;
  const down = relativePath.replace(/^(\.\.\/)+/, "");
  return `${base}/${name}/${(relativePath.length - down.length) / 3}/${down}`;
}
