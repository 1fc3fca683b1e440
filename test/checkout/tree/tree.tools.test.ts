import { describe, expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { cli } from "../../support/paths.js";
import { cloneOf, repository } from "../../support/repository.js";
import { seen } from "../../support/tasks.js";
import { testWith } from "../../support/tools.js";
import { until } from "../../support/until.js";

testWith("git-lfs")(
  "an LFS file has its content if the clone has it, and is never downloaded",
  () => {
    const origin = repository();
    origin.sh(
      "git lfs install --local; git lfs track '*.bin'; echo one >a.bin; echo two >b.bin; git add .",
    );
    const repo = cloneOf(origin.seed()).stage({ c: "" });
    repo.sh("git lfs install --local; git lfs fetch -I a.bin");
    const look = "cat a.bin; head -c 7 b.bin; git status -s";
    expect(seen(repo, look)).toBe("one\nversionA  c");
    repo.sh("git lfs fetch");
    expect(seen(repo, look)).toBe("one\ntwo\nA  c");
  },
);

describe("the plain text of a git-crypt file", () => {
  function encrypted(run: string) {
    const cache = new Folder();
    const repo = repository().with({ XDG_CACHE_HOME: cache.root, OUT: cache.root });
    repo.git("crypt", "init");
    repo
      .stage({ ".gitattributes": "vault filter=git-crypt\n", ".gitignore": "dist\n" })
      .stage({ vault: "marmalade\n" });
    repo.policy(JSON.stringify({ tasks: { use: run } }));
    return { repo, cache, holders: () => cache.run("grep", ["-rl", "marmalade", "."]).stdout };
  }

  testWith("git-crypt")("is there for each run and its git, and does not outlive it", () => {
    const { repo, holders } = encrypted(
      "grep -q ^marm vault && touch vault && git diff --quiet && mkdir dist && cp vault dist/",
    );
    for (let run = 0; run < 2; run++)
      expect([repo.stagegate("check").status, holders()]).toEqual([0, ""]);
  });

  testWith("git-crypt")("nor does the bytecode made from it", () => {
    const { repo, holders } = encrypted("env -u PYTHONDONTWRITEBYTECODE python3 -c 'import keys'");
    repo
      .stage({ ".gitattributes": "keys.py filter=git-crypt\n", ".gitignore": "__pycache__\n" })
      .git("rm", "-qf", "vault");
    expect([
      repo.stage({ "keys.py": "word = 'marmalade'\n" }).stagegate("check").status,
      holders(),
    ]).toEqual([0, ""]);
  });

  testWith("git-crypt").each(["SIGINT", "SIGKILL"] as const)(
    "nor one that gets %s",
    async (signal) => {
      const { repo, cache, holders } = encrypted('touch "$OUT/started"; sleep 600');
      const run = repo.start(process.execPath, [cli, "check"]);
      await until(() => cache.has("started"));
      expect(holders()).toContain("vault");
      run.signal(signal);
      await until(() => holders() === "");
    },
  );
});
