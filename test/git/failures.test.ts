// Fails each of a command's git calls in turn. The command must end, say why, and pass nothing bad.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Folder } from "../support/folder.js";
import { cli, realGit } from "../support/paths.js";
import { guarded } from "../support/repository.js";

const policy = "extends: recommended\ntasks:\n  look: cat {files}\n";

/** Git's calls are numbered in the order in which they start. */
function gitThatFails() {
  return new Folder().script(
    "git",
    `number=1
while ! (set -C; : >"$CALLS/$number") 2>/dev/null; do number=$((number + 1)); done
[ "$number" != "$FAILING" ] || { echo "fatal: made to fail" >&2; exit 128; }
exec '${realGit}' "$@"`,
  ).root;
}

test.each([
  ["check --all", 1],
  ["check --from HEAD~2", 1],
  ["fix --dry-run", 0],
  ["exec -- false", 1],
  ["hook commit-msg -- .gitignore", 0],
  ["status", 0],
  ["audit", 0],
  ["doctor", 0],
  ["ignore build/", 0],
  ["install", 0],
  ["migrate --replace --dry-run", 0],
])(
  "%s ends whichever git call fails",
  (line, usual) => {
    const repo = guarded(policy, { ".gitignore": "build/\n", ".githooks/pre-commit": "ls\n" })
      .seed({ "a.txt": "a \n" })
      .seed({ "b.txt": "b\n" })
      .stage({ "c.txt": "c \n" });
    const PATH = `${gitThatFails()}:${process.env.PATH}`;
    function run(failing: number) {
      const calls = new Folder();
      const env = { ...process.env, PATH, CALLS: calls.root, FAILING: String(failing) };
      const options = { cwd: repo.root, env, encoding: "utf8", timeout: 30_000 } as const;
      const { status, stdout, stderr, error } = spawnSync(
        process.execPath,
        [cli, ...line.split(" ")],
        options,
      );
      return { status, error, output: stdout + stderr, hasFailed: calls.has(String(failing)) };
    }
    let failing = 1;
    for (let result = run(failing); ; result = run(++failing)) {
      const { status, error, output, hasFailed } = result;
      expect(error, `call ${failing}`).toBeUndefined();
      expect(output, `call ${failing}`).not.toContain("internal error");
      // Where git's answer would only have saved time, the result is the usual one.
      if (status !== usual) expect(output, `call ${failing}`).toContain("made to fail");
      if (status !== usual) expect(status, `call ${failing}`).not.toBe(0);
      if (!hasFailed) break;
    }
    expect(failing).toBeGreaterThan(3);
  },
  600_000,
);
