import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { realGit } from "../../support/paths.js";
import { repository } from "../../support/repository.js";

/** A git that kills its caller before the nth call that writes, or after it for an even n. */
function killingAt(point: number) {
  const folder = new Folder().script(
    "git",
    `case " $* " in *" fast-import "* | *" hash-object "* | *" update-index "* | *" update-ref "*) ;; *) exec ${realGit} "$@" ;; esac
step() { echo >> "$0.steps"; [ "$(grep -c '' "$0.steps")" != ${point} ] || { kill -9 $PPID; exit 1; }; }
step; ${realGit} "$@" || exit; step`,
  );
  return { PATH: `${folder.root}:${process.env.PATH}` };
}

test("after kill -9 at any step, the branch is old or new, and both purge and undo still work", () => {
  const repo = repository()
    .seed({ big: "committed\n", a: "a\n" })
    .seed({ b: "b\n" })
    .stage({ c: "c\n" })
    .write({ big: "on disk\n", a: "wip\n" });
  const files = () => repo.sh("cat big a b c");
  const head = () => repo.git("rev-parse", "HEAD");
  const state = () => head() + repo.sh("git ls-files -s; cat .gitignore 2>&1 || true");
  const [oldHead, oldState, oldFiles] = [head(), state(), files()];
  repo.stagegate("purge", "big");
  const [newHead, newState] = [head(), state()];

  const kills = { purge: 0, undo: 0 };
  for (let point = 1; point <= 10; point++) {
    const killed = repo.with(killingAt(point));
    if (killed.stagegate("purge", "--undo").status === null) kills.undo++;
    repo.stagegate("purge", "--undo");
    expect(state()).toBe(oldState);

    for (const next of ["--undo", "big"]) {
      if (repo.with(killingAt(point)).stagegate("purge", "big").status === null) kills.purge++;
      expect([oldHead, newHead]).toContain(head());
      repo.stagegate("purge", next);
      expect([state(), files()]).toEqual([next === "big" ? newState : oldState, oldFiles]);
    }
  }
  expect(kills).toEqual({ purge: 20, undo: 6 });
  expect(repo.tryGit("fsck").status).toBe(0);
});
