// purge against git-filter-repo, on random histories with merges, renames and a pushed beginning.
import fc from "fast-check";
import { expect } from "vitest";
import { cloneOf, repository } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";

const names = ["big.bin", "d/moved é.bin", "e/f/last.bin"];
const actions = [
  "edit",
  "other",
  "other",
  "rename",
  "rename",
  "folder",
  "delete",
  "merge",
  "merge",
];
const step = fc.record({
  action: fc.constantFrom(...actions),
  parent: fc.nat(2),
  pick: fc.nat(50),
});
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;
type Files = Map<string, string>;

/** Builds a history as input for fast-import. Its first two commits count as pushed. */
function history(steps: Step[]) {
  const commits: { files: Files; parents: number[] }[] = [];
  const add = (parents: number[], files: Files) => commits.push({ files, parents });
  const large = (version: number) => `${"data\n".repeat(100)}${version}\n`;
  add([], new Map([["a", "a\n"]]));
  add([0], new Map([["d/a", "pushed\n"]]));
  add([1], new Map([...commits[1].files, [names[0], large(0)], ["cache/0", "cached\n"]]));
  for (const { action, parent, pick } of steps) {
    const count = commits.length;
    const parents = [Math.max(1, count - 1 - parent)];
    const files = new Map(commits[parents[0]].files);
    const name = names.find((one) => files.has(one));
    if (action === "merge" && pick % count !== parents[0]) {
      parents.push(pick % count);
      const theirs = commits[pick % count].files;
      if (name && names.some((one) => theirs.has(one))) files.delete(name);
      for (const [path, text] of theirs) files.set(path, text);
    } else if (action === "folder") files.set(`cache/${pick % 3}/x`, `cached ${count}\n`);
    else if (!name || action === "other" || action === "merge")
      files.set(`d/${pick % 4}`, `other ${count}\n`);
    else {
      files.delete(name);
      if (action !== "delete") files.set(action === "edit" ? name : names[pick % 3], large(count));
    }
    add(parents, files);
  }
  // The last commit joins every line of work.
  const tips = [...commits.keys()].filter(
    (n) => !commits.some(({ parents }) => parents.includes(n)),
  );
  add(tips, commits[tips[0]].files);
  const text = (content: string) => `data ${Buffer.byteLength(content)}\n${content}\n`;
  return commits
    .map(({ files, parents }, n) =>
      [
        `commit refs/heads/main\nmark :${n + 1}\nauthor É <a@x> ${n} +0530\ncommitter C <c@x> ${n + 9} -0100\n`,
        text(`Commit ${n}\n\n body `),
        ...parents.map((parent, nth) => `${nth ? "merge" : "from"} :${parent + 1}\n`),
        "deleteall\n",
        ...[...files].map(([path, content]) => `M 644 inline ${path}\n${text(content)}`),
        n === 1 ? "reset refs/heads/pushed\nfrom :2\n" : "",
      ].join(""),
    )
    .join("");
}

testWith("git-filter-repo")(
  "purge gives the very commits that git-filter-repo does",
  () => {
    let merges = 0;
    fc.assert(
      fc.property(
        fc.array(step, { minLength: 5, maxLength: 25, size: "max" }),
        fc.nat(2),
        (steps, pick) => {
          const repo = repository();
          repo.must("git", ["fast-import", "--quiet"], history(steps));
          repo.sh("git reset -q --hard; git update-ref refs/remotes/origin/main pushed");
          merges += Number(repo.git("rev-list", "--merges", "--count", "HEAD"));
          const used = names.filter((name) => repo.git("log", "--full-history", "-1", "--", name));

          const theirs = cloneOf(repo);
          theirs.git(
            ...["filter-repo", "--force", "--invert-paths", "--preserve-commit-hashes"],
            ...["--prune-empty=never", "--prune-degenerate=never"],
            ...[...names, "cache/"].flatMap((name) => ["--path", name]),
          );
          expect(repo.stagegate("purge", used[pick % used.length], "cache").stderr).toBe("");
          expect(repo.git("rev-parse", "HEAD")).toBe(theirs.git("rev-parse", "HEAD"));
          expect(repo.git("status", "-s", "--", ":!.gitignore")).toBe("");
        },
      ),
      { seed: 20, numRuns: Number(process.env.PURGE_RUNS ?? 12), endOnFailure: true },
    );
    expect(merges).toBeGreaterThan(12);
  },
  900_000,
);
