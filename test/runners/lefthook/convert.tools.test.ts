// The same git commands under the real lefthook and under the migrated policy.
import { beforeAll, expect, test } from "vitest";
import { Folder, type Files } from "../../support/folder.js";
import { switchOver } from "../../support/migrate.js";
import { repository } from "../../support/repository.js";
import { pathWith } from "../../support/tools.js";

let PATH: string;
beforeAll(() => {
  const tools = new Folder().script("say", 'echo "$*" | sed "s| \\./| |g" >>"$LOG"');
  PATH = `${tools.root}:${pathWith("lefthook")}`;
});

/** What the hooks say while the script runs, once it is seen to be the same under both. */
async function saidByBoth(config: string, script: string, files: Files = {}) {
  const logs = [];
  for (const isMigrated of [false, true]) {
    const log = new Folder().write({ log: "" });
    const repo = repository()
      .seed({ "lefthook.yml": config, "old.js": "old\n", "api/old.rb": "old\n", ...files })
      .with({ PATH, LOG: log.path("log"), REMOTE: repository("--bare").root });
    if (isMigrated) await switchOver(repo).then(() => repo.install());
    else repo.must("lefthook", ["install"]);
    repo.sh(`commit() { for f; do mkdir -p "$(dirname "$f")"; echo x >>"$f"; git add "$f"; done
      git commit -qm "Say it's so" || say blocked; }; ${script}`);
    logs.push(log.read("log").trimEnd().split("\n"));
  }
  expect(logs[1]).toEqual(logs[0]);
  return logs[0].join(", ");
}

test("jobs run before commands and scripts, by priority, number and name, and past a failure", async () => {
  const config = `pre-commit:
  setup: [{ run: "say setup; false" }]
  scripts: { a.sh: { runner: sh }, b.sh: {} }
  commands:
    b: { run: say b }
    a: { run: "sleep 0.3; say a; false" }
    10_x: { run: say 10 }
    2_x: { run: say 2, stage_fixed: true }
    z: { run: say z, priority: 1 }
  jobs: [{ run: "sleep 0.3; say job" }, { run: say idle, glob: "*.none" }]`;
  const files = {
    ".lefthook/pre-commit/a.sh": "say a.sh",
    ".lefthook/pre-commit/b.sh": "#!/bin/sh\nsay b.sh",
  };
  expect(await saidByBoth(config, "commit a.js", files)).toBe(
    "setup, job, z, 2, 10, a, b, a.sh, b.sh, blocked",
  );
});

test("piped stops at a failure anywhere in a group, and only its own jobs", async () => {
  const config = `pre-commit:
  jobs:
    - group:
        piped: true
        jobs:
          - group: { parallel: true, jobs: [{ run: "sleep 0.3; say slow" }, { run: "true" }] }
          - group: { jobs: [{ run: "say fails; false" }, { run: say goes-on }] }
          - { run: say idle, glob: "*.none" }
          - group: { jobs: [{ run: say never }, { run: say nor-this }] }
    - run: say last`;
  expect(await saidByBoth(config, "commit a.js")).toBe("slow, fails, goes-on, last, blocked");
});

test("skip and only hold at every level", async () => {
  const config = `pre-commit:
  skip: [{ ref: "wip*" }]
  exclude_tags: [slow, named]
  jobs:
    - { run: say unmerged, skip: merge }
    - { run: say after-merge, only: [merge-commit] }
    - { run: say tagged, tags: [slow] }
    - { run: say named, name: named }
    - { run: say missing, only: [{ run: no-such-program --version }] }
    - only: [{ ref: "release/*" }]
      group: { jobs: [{ run: say release }, { run: say flagged, only: [{ run: test -f flag }, merge] }] }`;
  const script = `commit a; git switch -qc wip/a/b; commit flag-less; say next; git switch -qc release/1/x main
    commit b; commit flag; rm flag; say merge; git merge -q --no-commit wip/a/b; commit c; say next; commit d`;
  expect(await saidByBoth(config, script)).toBe(
    "unmerged, next, unmerged, release, unmerged, release, flagged, merge, release, flagged, next, unmerged, after-merge, release",
  );
});

test("each list of files, and no files at all", async () => {
  const config = `templates: { tool: say filled }
pre-commit:
  jobs:
    - { run: "say all {all_files}", glob: "*.js" }
    - { run: "say listed {files}", files: git ls-files --full-name, root: api/ }
    - { run: "{tool} {lefthook_job_name} {staged_files}", name: mine, root: api/ }
    - { run: say deleted, glob: old.js }
    - { run: "sh -c 'say inner {staged_files}'", glob: "*.rb" }
    - { run: 'sh -c "say inner {staged_files}"', glob: "*.js" }
    - { run: "say $WHERE", env: { WHERE: "a\${NOTHING}b" }, glob: "*.rb" }`;
  expect(await saidByBoth(config, `commit api/a.rb; git rm -q old.js; commit "(a) b.js"`)).toBe(
    "all old.js, listed a.rb old.rb, filled mine a.rb, inner api/a.rb, ab, all (a) b.js, listed a.rb old.rb, deleted, inner (a) b.js",
  );
});

test("every hook gets git's arguments and input", async () => {
  const config = `prepare-commit-msg:
  jobs: [{ run: "say prepare {2} $(head -1 {1})" }]
commit-msg:
  jobs: [{ run: 'say "message $(head -1 "{1}") {2}"' }]
post-commit:
  jobs: [{ run: say committed, glob: "*.none" }]
post-checkout:
  jobs: [{ run: "sh -c 'say checkout {3}'" }]
post-merge:
  jobs: [{ run: "say merged {files}", files: git diff --name-only ORIG_HEAD HEAD, glob: "*.js" }]
post-rewrite:
  jobs: [{ run: "say {0} $(wc -w)", use_stdin: true }]
pre-push:
  jobs: [{ run: "say {1} {push_files}", glob: a.js }, { run: "say push {1} $@" }, { script: lines.sh, runner: sh, use_stdin: true }]`;
  const script = `git switch -qc side; commit a.js b.md; git switch -q main; git merge -q side
    git commit -q --amend -m Again; git remote add origin "$REMOTE"; git push -q origin main`;
  const files = { ".lefthook/pre-push/lines.sh": 'read ref rest; say "$1 $ref"' };
  expect(await saidByBoth(config, script, files)).toBe(
    "checkout 1, prepare message Say it's so, message Say it's so {2}, committed, checkout 1, merged a.js, prepare message Again, message Again {2}, committed, amend 2, origin a.js, push origin, origin refs/heads/main",
  );
});

test("extends, a tracked local file, rc and lefthook run", async () => {
  const config = `extends: [more/*.yml]
rc: ./rc.sh
checks:
  jobs: [{ run: "say custom {staged_files}" }, { run: say bare }]
pre-commit:
  jobs: [{ name: one, run: say one }, { run: lefthook run checks }]
  commands: { two: { run: say two }, three: { run: say three }, four: { run: say $FROM_RC, root: api } }`;
  const files = {
    "rc.sh": "export FROM_RC=rc\n",
    "more/a.yml": "pre-commit: { jobs: [{ name: one, run: say other }, { run: say added }] }",
    "lefthook-local.yml":
      "pre-commit: { commands: { two: { run: '{cmd} more' }, three: { skip: true } } }",
  };
  expect(await saidByBoth(config, "commit api/a.rb", files)).toBe(
    "other, custom api/a.rb, bare, added, rc, two more",
  );
});

test("stage_fixed stages, and fail_on_changes blocks", async () => {
  const job = `jobs: [{ run: "echo fixed | tee {staged_files}", stage_fixed: true }]`;
  const script = "commit old.js; say $(git show HEAD:old.js)";
  expect(await saidByBoth(`pre-commit: { ${job} }`, script)).toBe("fixed");
  expect(await saidByBoth(`pre-commit: { fail_on_changes: always, ${job} }`, script)).toBe(
    "blocked, old",
  );
});
