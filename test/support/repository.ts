// Makes repositories.
import { Folder, type Files } from "./folder.js";
import { addHookCode, copyRepository } from "./prepared.js";

export function repository(...initOptions: string[]) {
  const folder = new Folder();
  if (initOptions.length === 0) copyRepository("empty", folder.root);
  else folder.git("init", "-q", "--template=", ...initOptions);
  return folder;
}

/** The findings for new files under a policy with just this line under `checks`. */
export function findingsFor(setting: string, files: Files) {
  return repository().unconverted().policy(`checks:\n  ${setting}`).seed().stage(files).findings();
}

export function cloneOf(origin: Folder, ...options: string[]) {
  const clone = new Folder();
  clone.git("clone", "-q", ...options, `file://${origin.root}`, ".");
  return clone;
}

/** The same as `repository().install()`, with no process started. */
export function installedRepository() {
  const folder = new Folder();
  copyRepository("installed", folder.root);
  addHookCode(folder.root);
  return folder;
}

/** A repository with its hooks installed, whose first commit has this policy and these files. */
export function guarded(policy: string, files: Files = {}) {
  // Only such a policy gets other hooks than the two that the prepared repository has.
  const needsInstall = /hook|push|commit-message|replaces|strict/.test(policy);
  const repo = needsInstall ? repository() : installedRepository();
  repo.seed({ ".stagegate.yaml": `${policy.trimEnd()}\n`, ...files });
  return needsInstall ? repo.install() : repo;
}

export const withWhitespaceProblems = () =>
  repository()
    .policy("checks: {trailing-whitespace: error, final-newline: warn}")
    .seed()
    .stage({ "src/a.c": "ok\n\tint x; \t\nend" });
