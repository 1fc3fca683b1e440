// Installs the package as users do. The copy keeps npm's rebuild away from the other tests' dist/.
import { cpSync, existsSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Folder } from "./support/folder.js";
import { projectRoot } from "./support/paths.js";
import { npm } from "./support/registry.js";
import { repository } from "./support/repository.js";

const sources = { tarball: "", "git URL": "" };

beforeAll(() => {
  const copy = repository();
  const files = new Folder(projectRoot).git(
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  );
  for (const name of files
    .split("\0")
    .filter((name) => name && existsSync(`${projectRoot}/${name}`))) {
    cpSync(`${projectRoot}/${name}`, copy.path(name));
  }
  copy.git("add", ".");
  copy.seed().link("node_modules", `${projectRoot}/node_modules`);
  sources.tarball = copy.path(npm(copy, "pack", "--silent").split("\n").at(-1)!);
  sources["git URL"] = `git+file://${copy.root}`;
});

function expectWorkingHook(repo: Folder) {
  expect(repo.stage({ "a.txt": "bad \n" }).commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("commit blocked"),
  });
  expect(repo.stage({ "a.txt": "good\n" }).commit()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("passed"),
  });
}

/** Reaches every part of the bundle that loads on first need. */
function expectEveryHook(repo: Folder) {
  repo.policy(`extends: recommended
push: true
checks: { trailing-whitespace: { fix: true }, commit-message: { deny: wip } }
tasks: { lint: { run: "! grep bad {files}", files: "*.txt" } }`);
  repo.must("npx", ["--no", "stagegate", "install"]);
  repo.stage({
    "a.json": "{} \n",
    "a.json5": "{}\n",
    "a.toml": "a = 1\n",
    "a.xml": "<a/>\n",
    "b.txt": "bad\n",
  });
  expect(repo.commit().stderr).toContain("[lint]");
  expect(repo.stage({ "b.txt": "good\n" }).tryGit("commit", "-m", "wip").stderr).toContain(
    "[commit-message]",
  );
  expect([repo.commit().status, repo.blob("HEAD:a.json")]).toEqual([0, "{}\n"]);
  expect(repo.tryGit("push", repository("--bare").root, "main").stderr).toContain(
    "passed (2 commits",
  );
  for (const command of ["status", "audit", "doctor"])
    repo.must("npx", ["--no", "stagegate", command]);
}

describe.each(["tarball", "git URL"] as const)("from a %s", { timeout: 600_000 }, (source) => {
  test("into a project, with types and the exported function", () => {
    const repo = repository().write({ "package.json": '{ "type": "module" }\n' });
    npm(repo, "install", "--save-dev", sources[source]);
    expect(repo.sh("ls node_modules")).toBe("stagegate");
    repo.must("npx", ["--no", "stagegate", "init"]);
    expectWorkingHook(repo);
    repo.write({
      "use.ts":
        'import { check } from "stagegate";\nconst ok: boolean = (await check({ all: true })).ok;\nconsole.log(ok);\n',
    });
    repo.must(process.execPath, [
      `${projectRoot}/node_modules/typescript/bin/tsc`,
      "--strict",
      "--module",
      "nodenext",
      "use.ts",
    ]);
    expect(repo.must(process.execPath, ["use.js"])).toBe("true");
    expectEveryHook(repo);
  });

  test("globally, for a repository without a package.json", () => {
    const prefix = new Folder();
    npm(prefix, "install", "--global", "--install-links", "--prefix", prefix.root, sources[source]);
    const repo = repository();
    repo.must(prefix.path("bin/stagegate"), ["init"]);
    expectWorkingHook(repo);
  });
});
