// The `protected-branches` check: refuses a commit made directly on a branch such as `main`.
import { matchPlainGlob, selectPaths } from "../text/path-patterns.js";
import { defineCheck } from "./support/check.js";

export const protectedBranches = defineCheck({
  id: "protected-branches",
  summary: "A direct commit to a protected branch.",
  hint: "Commit on a branch of your own. Your staged changes move with you: git switch -c my-change",
  caveats: [
    "A merge, a detached HEAD, `check --all` and ranges pass. To refuse pushes to a branch, use your git host's settings.",
  ],
  options: {
    branches: {
      type: "texts",
      default: ["main", "master"],
      description: "Whole branch names, or globs such as `release/*`.",
    },
    pattern: {
      type: "expressions",
      default: [],
      description: "Also protect any branch whose name matches one of these.",
    },
  },

  async inspect({ snapshot, options }) {
    const branch = await snapshot.targetBranch();
    if (branch === undefined) return [];
    const isProtected =
      options.branches.some((glob) => matchPlainGlob(glob)(branch)) ||
      selectPaths([{ path: branch }], { files: options.pattern.map((regex) => ({ regex })) })
        .length > 0;
    if (!isProtected) return [];
    return [
      {
        message: `a direct commit to ${branch}`,
        suggestions: [{ action: "run", target: "git switch -c my-change" }],
      },
    ];
  },
});
