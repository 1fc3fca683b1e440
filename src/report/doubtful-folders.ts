// Folds the errors inside a folder such as `dist/` into the one finding for that folder. It only warns
// by itself, as some projects commit it. But if its files block a commit, it is the likely cause.
import type { Finding } from "../findings/finding.js";
import { groupBy } from "../system/collections.js";
import { foldersAbove } from "../text/paths.js";
import { plural } from "../text/units.js";

const hint =
  "This is usually added by accident. If it does belong in git, check --verbose lists the errors in it.";

export function foldDoubtfulFolders(findings: Finding[]): Finding[] {
  const folders = new Map<string | undefined, Finding>();
  for (const finding of findings) {
    const { check, level, suggestions } = finding;
    const { action, target } = suggestions[0] ?? {};
    if (check === "junk-files" && level === "warn" && action === "ignore" && target?.endsWith("/"))
      folders.set(target, finding);
  }
  if (folders.size === 0) return findings;
  const byFolder = groupBy(findings, ({ path = "" }) =>
    foldersAbove(path).find((at) => folders.has(at)),
  );
  const folded = new Map<Finding, Finding[]>();
  for (const [folder, inside] of byFolder) {
    const own = folders.get(folder);
    const errors = inside.filter(({ level }) => level === "error");
    // A secret must be seen, even in a file that is to go.
    if (!own || errors.length === 0 || errors.some(({ check }) => check === "secrets")) continue;
    for (const finding of inside) folded.set(finding, []);
    const message = `${own.message}, and ${plural(errors.length, "error")} in that folder`;
    folded.set(own, [{ ...own, level: "error", message, hint }]);
  }
  return findings.flatMap((finding) => folded.get(finding) ?? finding);
}
