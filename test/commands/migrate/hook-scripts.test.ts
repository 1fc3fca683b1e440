// Runs each script as its runner would, and as the tasks made of it.
import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { repository } from "../../support/repository.js";

const log = (word: string) => `echo ${word} >>"$OUT/log"`;
const [a, b, c] = ["a", "b", "c"].map(log);

const scripts = [
  `${a}\n${b} && ${c}`,
  `${a}\nfalse\n${b}`,
  `${a} || exit 1\n# a comment with an apostrophe: don't\n${b} # another\nexit 0`,
  `[ -e nothing ] && ${a}\n${b}`,
  `[ -e app ] && [ -e nothing ] && ${a}\n${b}`,
  `${a} && [ -e nothing ] && ${b}\n${c}`,
  `[ -e nothing ] || [ -e neither ] && ${a}\n${b}`,
  `[ -e nothing ] && ${a} || ${b}\n${c}`,
  `grep -q "this && nothing" app/file && ${a}\n${b}`,
  `false || ${a}\nfalse | cat\n${b}`,
  `cd app\n${log('"${PWD##*/}"')}\ncd ..\ncat app/file >>"$OUT/log"`,
  `export WORD="two words"\n${log('"$WORD"')}`,
  `files=$(git diff --cached --name-only)\n${log('"${files}"')}`,
  `if [ -e app ]; then\n  ${a}\n  exit 0\nfi\nfalse`,
  `cat <<END >>"$OUT/log"\nnot a command\nEND`,
  `${log("one \\\n  two")} &&\n  ${b}`,
  `. "$(dirname -- "$0")/shared.sh"\ngreet`,
  `echo "Checking..."\necho 'it; is && fine' >>"$OUT/log"`,
  `false; ${a}`,
  `echo fixed >new.txt\ngit add new.txt`,
  `exec >/dev/null\n${a}`,
];

test.each(
  scripts.flatMap((script) => [
    [".husky", `#!/bin/sh -e\n${script}\n`],
    [".githooks", `#!/bin/sh\n${script}\n`],
  ]),
)("in %s, %j means the same as tasks", (folder, script) => {
  const repo = repository()
    .write({ "app/file": "content\n", [`${folder}/shared.sh`]: `greet() { ${a}; }` })
    .script(`${folder}/pre-commit`, script);
  repo.sh(`git add -A; git commit -qm Seed; git config core.hooksPath ${folder}`);
  function attempt() {
    const out = new Folder().write({ log: "" });
    const { status } = repo.stage({ "new.txt": "new\n" }).with({ OUT: out.root }).commit();
    const committed = repo.blob("HEAD:new.txt");
    if (status === 0) repo.git("reset", "-q", "HEAD~1");
    return { status, committed, log: out.read("log") };
  }
  const before = attempt();
  expect(repo.stagegate("migrate", "--replace").status).toBe(0);
  expect(repo.tryGit("config", "core.hooksPath").stdout).toBe("");
  expect(attempt()).toEqual(before);
});

test("a script that only the install makes executable still runs", () => {
  const repo = repository().seed({
    ".githooks/pre-commit": "#!/usr/bin/env bash\n[[ ! -e bad ]]\n",
  });
  repo.sh("chmod +x .githooks/*; git config core.hooksPath .githooks");
  expect(repo.stagegate("migrate", "--replace").status).toBe(0);
  expect(repo.stage({ good: "" }).commit().status).toBe(0);
  expect(repo.stage({ bad: "" }).commit().status).toBe(1);
});

test.each([
  ["sh .husky/pre-commit", "app\n"],
  ['. "$(dirname "$0")/pre-commit"', "app\n"],
  ["sh tools/pre-commit", "app\ntools\n"],
  ["sh check.sh", "app\nroot\n"],
])("at a merge, %j is left out only if pre-commit does the same", (script, expected) => {
  const out = new Folder();
  const repo = repository()
    .seed({
      ".husky/pre-commit": "cd app && sh check.sh",
      ".husky/pre-merge-commit": script,
      "app/check.sh": log("app"),
      "check.sh": log("root"),
      "tools/pre-commit": log("tools"),
    })
    .with({ OUT: out.root });
  repo.git("switch", "-qc", "topic");
  repo.seed({ a: "" }).git("switch", "-q", "-");
  repo.stagegate("migrate", "--replace");
  repo.git("merge", "-q", "--no-ff", "--no-edit", "topic");
  expect(out.read("log").split(/^/m).sort().join("")).toBe(expected);
});
