// Makes repositories.
import { Folder, type Files } from "./folder.js";

export function repository(...initOptions: string[]) {
  const folder = new Folder();
  folder.git("init", "-q", "--template=", ...initOptions);
  return folder;
}

/** The findings for new files under a policy with just this line under `checks`. */
export function judge(setting: string, files: Files) {
  return repository().unconverted().policy(`checks:\n  ${setting}`).seed().stage(files).findings();
}

export function cloneOf(origin: Folder, ...options: string[]) {
  const clone = new Folder();
  clone.git("clone", "-q", ...options, `file://${origin.root}`, ".");
  return clone;
}

/** A repository with its hooks installed, whose first commit has this policy and these files. */
export function guarded(policy: string, files: Files = {}) {
  return repository().policy(policy).seed(files).install();
}

export const withWhitespaceProblems = () =>
  repository()
    .policy("checks: {trailing-whitespace: error, final-newline: warn}")
    .seed()
    .stage({ "src/a.c": "ok\n\tint x; \t\nend" });
