// A suggestion is pasted into a shell that has none of the variables that git gave the hook.
import { expect, test } from "vitest";
import { textOfSize } from "../support/files.js";
import { Folder, temporaryFolder } from "../support/folder.js";
import { repository } from "../support/repository.js";

/** Each gives the working tree, with the variables that its owner passes to git. */
const layouts: Record<string, () => Folder> = {
  "a linked worktree": () => {
    const linked = new Folder();
    repository().seed().git("worktree", "add", "-q", linked.root);
    return linked;
  },
  "a separate git folder": () => repository(`--separate-git-dir=${temporaryFolder()}/git`),
  "bare dotfiles": () => {
    const home = new Folder().write({ "it's home/.keep": "" }).at("it's home");
    home.git("init", "-q", "--bare", ".dots");
    return home.with({ GIT_DIR: ".dots", GIT_WORK_TREE: "." });
  },
  "dotfiles over another repository": () => {
    const home = repository();
    home.git("init", "-q", "--bare", ".dots");
    return home.with({ GIT_DIR: home.path(".dots"), GIT_WORK_TREE: home.root });
  },
};

test.each(Object.keys(layouts))("suggestions work from a subfolder of %s", (layout) => {
  const repo = layouts[layout]()
    .policy("extends: recommended\nchecks: { commit-message: { max-subject: 10 } }")
    .install()
    .stage({ "d/spaces": "a \n", "d/big": textOfSize(600_000), "d/.DS_Store": "", fixed: "b \n" })
    .write({ fixed: "b\n" });
  const { status, output } = repo.commit();
  expect(status).toBe(1);
  expect(output.includes("GIT_DIR=")).toBe(layout.includes("dotfiles"));

  const shell = new Folder(repo.path("d"));
  for (const title of ["Stage what", "Keep it out", "Fix automatically"])
    shell.paste(output, title);
  const refused = repo.tryGit("commit", "-m", "A subject that is too long").output;
  shell.with({ GIT_EDITOR: "echo Short >" }).paste(refused, "Your message is kept");
  expect(repo.git("ls-tree", "-r", "--name-only", "HEAD").split("\n")).toEqual([
    ".gitignore",
    ".stagegate.yaml",
    "d/spaces",
    "fixed",
  ]);
});
