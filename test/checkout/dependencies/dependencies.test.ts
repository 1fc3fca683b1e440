// What a task gets from the working tree besides the snapshot, and what it is told when that is too little.
import { describe, expect, test } from "vitest";
import { guarded, repository } from "../../support/repository.js";
import { seen, unwrapped, withTasks } from "../../support/tasks.js";

describe("found with no setting", () => {
  test("vendor/ and a lock file, but only if they are ignored", () => {
    const repo = repository()
      .stage({ Gemfile: "" })
      .write({ "Gemfile.lock": "" })
      .script("vendor/bin/tidy", "echo tidy");
    expect(seen(repo, "echo *")).toBe("Gemfile");
    expect(seen(repo.stage({ ".gitignore": "/vendor/\n*.lock\n" }), "echo *; tidy")).toBe(
      "Gemfile Gemfile.lock vendor\ntidy",
    );
    seen(repo, "echo spoilt > vendor/bin/tidy");
    expect(repo.read("vendor/bin/tidy")).toContain("echo tidy");
    expect(seen(repo, "echo *", { link: [] })).toBe("Gemfile");
  });

  test("node_modules above a nested worktree", () => {
    const repo = repository()
      .seed({ a: "" })
      .write({ "node_modules/dep/index.js": "console.log(1)" })
      .script("node_modules/.bin/tidy", "echo 2");
    repo.git("worktree", "add", "-q", ".trees/one");
    expect(seen(repo.at(".trees/one").stage({ b: "" }), `node -e 'require("dep")'; tidy`)).toBe(
      "1\n2",
    );
  });
});

describe("copy", () => {
  const copy = ["dist", ".env"];

  test("equals the real path before each run, by difference, and nothing flows back", () => {
    const repo = repository().stage({ ".gitignore": "dist\n.env\n", "dist/kept": "staged\n" });
    repo.write({
      "dist/a": "a\n",
      "dist/d/b": "b\n",
      "dist/same": "",
      "dist/kept": "working\n",
      ".env": "e\n",
    });
    const spoil =
      "touch -r dist/a .time; echo A > dist/a; touch -r .time dist/a; rm -r dist/d .time; touch dist/d dist/extra; echo E > .env";
    const inode = seen(repo, `${spoil}; ls -i dist/same`, { copy });
    expect(
      seen(repo, "echo dist/*; cat dist/a dist/d/b dist/kept .env; ls -i dist/same", { copy }),
    ).toBe(`dist/a dist/d dist/kept dist/same\na\nb\nstaged\ne\n${inode}`);
    expect(repo.sh("cat dist/a dist/d/b .env; rm dist/a; echo c > dist/d/b")).toBe("a\nb\ne");
    expect(seen(repo, "echo dist/*; cat dist/d/b", { copy })).toBe("dist/d dist/kept dist/same\nc");
    expect(seen(repo, "echo dist/* .e*")).toBe("dist/kept .e*");
  });

  test("generated code imports the staged source, also through a link or from inside node_modules", () => {
    const repo = repository().stage({
      ".gitignore": "dist\nnode_modules\n",
      "a.js": "console.log('staged')",
    });
    repo.write({
      "a.js": "console.log('working')",
      "dist/a.js": "require('../a.js')",
      "node_modules/.gen/client/a.js": "require('../../../a.js')",
      "node_modules/dep/a.js": "",
    });
    repo.link("dist/b.js", repo.path("a.js"));
    for (let run = 0; run < 3; run++)
      expect(
        seen(
          repo,
          "node dist/a.js; node dist/b.js; node node_modules/.gen/client/a.js; node node_modules/dep/a.js",
          { copy: ["dist", "node_modules/.gen/client"] },
        ),
      ).toBe("staged\nstaged\nstaged");
    expect(repo.read("node_modules/.gen/client/a.js")).toContain("require");
  });
});

describe("a failure that points at the working tree", () => {
  const ignored = { ".gitignore": "generated/\n.env*\n_version.py\nnode_modules\ndist\n" };

  test("under a pre-commit config, the lines make a policy that extends it", () => {
    const hooks = [{ id: "tidy", name: "tidy", language: "system", entry: "generated/tidy" }];
    const repo = repository().seed({
      ...ignored,
      ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: "local", hooks }] }),
    });
    repo.install().script("generated/tidy", "").stage({ a: "" });
    const lines = repo.stagegate("doctor", "--tasks").stdout.match(/(?<=^ +)(extends|copy): .*/gm);
    expect(repo.policy(lines!.join("\n")).commit()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("1 task"),
    });
  });

  test("a message task that breaks is not answered with rewording", () => {
    const { repo } = withTasks({
      lint: { hook: "commit-msg", run: "node -e 'require(\"absent\")'" },
    });
    const { stderr } = repo.stage({ a: "" }).commit();
    expect(unwrapped(stderr)).toMatch(/has not checked the message[^]*git commit -e -F/);
    expect(stderr).not.toMatch(/reword/i);
  });

  test("doctor steers a linked folder of generated files to copy", () => {
    const repo = guarded(
      "link: [node_modules, generated, .env]\ntasks: {a: 'true'}",
      ignored,
    ).write({ "generated/a": "", "node_modules/a/a": "", ".env": "" });
    expect(repo.stagegate("doctor").stdout).toMatch(
      /warn +link shares generated with[^]*copy: \[generated\]\n +link: \[node_modules, .env\]/,
    );
  });
});
