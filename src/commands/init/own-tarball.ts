// Finds the tarball that package.json installs stagegate from. A team commits that file, which is
// over the size limit, so the starter policy excludes it.
import { posix } from "node:path";
import { escapeGlob } from "../../runners/conversion.js";
import { isRecord } from "../../system/collections.js";
import { readManifest, type FileReader } from "../../text/package-json.js";

/** The glob for stagegate's tarball, if it is inside the project. It fits later versions too. */
export function ownTarballGlob(project: FileReader): string | undefined {
  const { devDependencies, dependencies } = readManifest(project, "package.json");
  const source = [devDependencies, dependencies]
    .map((listed) => (isRecord(listed) ? listed.stagegate : undefined))
    .find((value) => typeof value === "string");
  // A URL has a colon, and so has an absolute path on Windows.
  const path = posix.normalize(/^(?:file:)?([^:]+\.tgz)$/.exec(source ?? "")?.[1] ?? "");
  if (/^(\.$|\.\.\/|[/~])/.test(path)) return undefined;
  return `/${escapeGlob(path).replace(/(^|\/)stagegate-\d[^/]*\.tgz$/, "$1stagegate-*.tgz")}`;
}
