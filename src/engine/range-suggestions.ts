// Adapts the suggestions of findings to a range of commits, where the fix is to amend, to rebase or
// to add a commit.
import type { Finding, Suggestion } from "../findings/finding.js";
import type { Range } from "../snapshot/range.js";

/** Changes the findings' suggestions in place, because staging cannot fix a committed problem. */
export function adaptSuggestionsToRange(
  findings: Finding[],
  { tip, commits }: Range,
  bases: string[],
  head?: string,
): void {
  const short = (id: string): string => id.slice(0, 10);
  const commitsWithErrors = new Set(
    findings
      .filter(({ level, isCrash }) => level === "error" && !isCrash)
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
  const rewrite: Suggestion[] = oldest
    ? [{ action: oldest.includes("rebase") ? "rebase" : "amend", target: oldest }]
    : [];
  const fix: Suggestion = {
    action: "fix-committed",
    target: bases.map((base) => `--from ${short(base)}`).join(" ") || "--all",
  };

  // Without the range, `check` would check the index and run no pre-push task.
  const range = bases[0] && `--from ${short(bases[0])} --to ${short(tip)}`;

  for (const finding of findings) {
    for (const suggestion of finding.setupSuggestions ?? [])
      if (suggestion.action === "fresh") suggestion.target = range ?? "--all";
    if (finding.isCrash) continue;
    if (finding.commit !== undefined) {
      finding.rewrite = commands.get(finding.commit);
      const policySuggestions = finding.suggestions.filter(({ action }) => action === "allow");
      finding.suggestions = [...(finding.level === "error" ? rewrite : []), ...policySuggestions];
    } else if (finding.fixable) finding.suggestions = [fix, { action: "commit" }];
    else if (finding.suggestions.length > 0)
      finding.suggestions = [
        ...finding.suggestions.filter(({ action }) => action !== "unstage"),
        { action: "commit" },
      ];
  }
}
