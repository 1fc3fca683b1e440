// Adapts the suggestions of findings to a range of commits, where the fix is to purge a file, to
// amend, to rebase or to add a commit.
import { findRemoval, type Finding, type Suggestion } from "../findings/finding.js";
import { listCommits } from "../git/history.js";
import type { Session } from "../git/session.js";
import { quote } from "../shell/quote.js";
import type { Range } from "../snapshot/range.js";
import { isRegularFile } from "../snapshot/types.js";
import { spellSize } from "../text/units.js";

/** Changes the findings' suggestions in place, because staging cannot fix a committed problem. */
export async function adaptSuggestionsToRange(
  session: Session,
  findings: Finding[],
  checked: Range,
  bases: string[],
  ref: string,
): Promise<void> {
  const { head, root } = session.repository;
  const { tip, tree, commits } = checked;
  const purgeable = await findPurgeable(session, findings, checked, ref);
  const short = (id: string): string => id.slice(0, 10);
  const commitsWithErrors = new Set(
    findings
      .filter((finding) => finding.level === "error" && !finding.isCrash && !purgeable.has(finding))
      .map(({ commit }) => commit),
  );
  const rebase = commits.some(({ parents }) => parents.length > 1)
    ? "git rebase -i --rebase-merges"
    : "git rebase -i";
  const commands = new Map(
    commits.map(({ id, parents }) => [
      id,
      id === tip && id === head
        ? "git commit --amend"
        : `${rebase} ${parents.length > 0 ? `${short(id)}~1` : "--root"}`,
    ]),
  );
  // One rebase from the oldest commit with an error reaches all such commits.
  const oldest = commands.get(commits.find(({ id }) => commitsWithErrors.has(id))?.id ?? "");
  // A purge gives the commits new ids, so the rebase is left for the next report to name.
  const rewrite: Suggestion[] =
    oldest && (purgeable.size === 0 || !oldest.includes("rebase"))
      ? [{ action: oldest.includes("rebase") ? "rebase" : "amend", target: oldest }]
      : [];
  const fix: Suggestion = {
    action: "fix-committed",
    target: bases.map((base) => `--from ${short(base)}`).join(" ") || "--all",
  };

  for (const finding of findings) {
    if (finding.isCrash) continue;
    if (finding.commit !== undefined) {
      const purge = purgeable.get(finding);
      const canCommit = !root || (tip === head && tree.get(finding.path ?? "") !== undefined);
      const allow = finding.suggestions
        .filter(({ action }) => action === "allow" && canCommit)
        .map(({ size }): Suggestion => ({ action: "allow-committed", size }));
      const own = purge ? [purge] : rewrite;
      finding.rewrite = purge
        ? `stagegate purge ${purgeOptions(purge)}${quote(`:/${purge.target}`)}`
        : commands.get(finding.commit);
      finding.suggestions = [...(finding.level === "error" ? own : []), ...allow];
    } else if (finding.fixable) finding.suggestions = [fix, { action: "commit" }];
    else if (finding.suggestions.length > 0)
      finding.suggestions = [
        ...finding.suggestions.filter(({ action }) => action !== "unstage"),
        { action: "commit" },
      ];
  }
}

/** The options of `stagegate purge` for this step, each followed by a space. */
export function purgeOptions({ branch, limit }: Suggestion): string {
  return (
    (branch === undefined ? "" : `--branch ${quote(branch)} `) +
    (limit === undefined ? "" : `--over ${spellSize(limit)} `)
  );
}

/**
 * The errors that are solved by taking a file or folder out, in commits that no remote has. Each is
 * mapped to that step.
 */
async function findPurgeable(
  { repository, objects }: Session,
  findings: Finding[],
  { tip, tree }: Range,
  ref: string,
): Promise<Map<Finding, Suggestion>> {
  const { head, root } = repository;
  const candidates = findings.filter(
    (finding) => finding.commit && finding.path && findRemoval(finding),
  );
  if (candidates.length === 0) return new Map();
  const branch = tip === head || !root ? undefined : /^refs\/heads\/(.*)/.exec(ref)?.[1];
  // A purge rewrites one branch, so it cannot help a commit that only a tag leads to.
  const start = branch === undefined && root && head ? head : tip;
  const unpushed = new Set(
    (await listCommits(repository, [start], [], ["--remotes"])).map(({ id }) => id),
  );
  const latest = candidates.flatMap(({ path = "" }) => tree.get(path) ?? []).filter(isRegularFile);
  const sizes = await objects.sizes(latest);
  const latestSizes = new Map(latest.map(({ path }, index) => [path, sizes[index]]));
  return new Map(
    candidates
      .filter(({ commit = "" }) => unpushed.has(commit))
      .map((finding) => {
        const { target = finding.path ?? "", limit = -1 } = findRemoval(finding) ?? {};
        // A file that was made smaller since, or was moved to Git LFS, is still wanted.
        const isWanted = (latestSizes.get(target) ?? Infinity) <= limit;
        return [finding, { action: "purge", target, branch, limit: isWanted ? limit : undefined }];
      }),
  );
}
