// A commit that takes the hook through all its steps before it is blocked.
import { Folder } from "./folder.js";
import { guarded } from "./repository.js";

const policy =
  "extends: recommended\nchecks: {final-newline: {fix: true}}\ntasks: {lint: '! grep bad {files}'}";

export const fourLines = "1\n2\n3\n4\n";

/** Only the task can block this commit, and only after a fix has been worked out. */
export function doomed() {
  const repo = guarded(policy, {
    ".gitignore": "*.log\n",
    ".gitattributes": "* text=auto\n",
    a: fourLines,
  }).with({ XDG_CACHE_HOME: new Folder().root });
  repo.commit("--allow-empty");
  return stageDoom(repo);
}

export const stageDoom = (repo: Folder) =>
  repo.stage({ a: `${fourLines}bad` }).write({ a: `wip\n${fourLines}bad` });

export const runHook = (repo: Folder, prefix = "") =>
  repo.with({ GIT_INDEX_FILE: ".git/index" }).run("sh", ["-c", `${prefix} .git/hooks/pre-commit`]);
