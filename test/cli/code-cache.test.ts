import { readdirSync, statSync, utimesSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { afterEach, describe, expect, test, vi } from "vitest";
import { prepareCodeCache } from "../../src/cli/code-cache.js";
import { Folder } from "../support/folder.js";
import { cli, projectRoot } from "../support/paths.js";
import { repository } from "../support/repository.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const listing = (folder: Folder) => folder.sh("find . | sort");
const passed = { status: 0, stdout: expect.stringContaining("stagegate: passed"), stderr: "" };

describe("a command", () => {
  /** A repository, and a cache folder that one `check` has filled. */
  function afterCheck() {
    const cache = new Folder();
    const repo = repository().with({ XDG_CACHE_HOME: cache.root }).stage({ a: "a\n" });
    expect(repo.stagegate("check")).toMatchObject(passed);
    const [name] = readdirSync(cache.path("stagegate/code"));
    const build = cache.at(`stagegate/code/${name}`);
    return { cache, repo, build, label: `${name.replaceAll("-", " ")}\n` };
  }
  const inode = (build: Folder) => statSync(build.path("code-main")).ino;

  test("reuses its code, and another command adds to it once", () => {
    const { repo, build } = afterCheck();
    const [first, { length }] = [inode(build), build.bytes("code-main")];
    expect([repo.stagegate("check"), inode(build)]).toMatchObject([passed, first]);
    repo.stagegate("status", "--help");
    expect(inode(build)).toBe(first);
    repo.stagegate("status");
    const second = inode(build);
    expect(build.bytes("code-main").length).toBeGreaterThan(length);
    repo.stagegate("status");
    expect(inode(build)).toBe(second);
  });

  test("runs no cached code that a cloned repository or another user may have written", () => {
    const { cache, repo, build, label } = afterCheck();
    // V8 takes code for any source of the same length.
    const wrap = (body: string) =>
      `(function (exports, require, __dirname, __filename) {${body}\n})`;
    const { length } = new Folder(projectRoot).read("dist/cli/main.cjs");
    const script = new Script(wrap('console.log("planted")'.padEnd(length)));
    vi.spyOn(console, "log").mockImplementationOnce(() => undefined);
    script.runInThisContext()();
    const half = Buffer.concat([script.createCachedData(), Buffer.from(label)]);
    build.write({ "code-main": Buffer.concat([half, half]) });
    expect(repo.stagegate("check").stdout).toBe("planted\n");

    cache.git("init", "-q");
    expect(repo.stagegate("check")).toMatchObject(passed);
    cache.sh("rm -rf .git; chmod 777 .");
    expect(repo.stagegate("check")).toMatchObject(passed);
  });

  test.each([
    "echo junk > code-main",
    ": > code-main",
    "printf XXXXXXXX | dd of=code-main bs=1 seek=500 conv=notrunc",
    "rm code-main; mkdir code-main code-main.tmp",
  ])("survives the damage %s", (damage) => {
    const { repo, build } = afterCheck();
    build.sh(damage);
    for (let run = 0; run < 2; run++) expect(repo.stagegate("check")).toMatchObject(passed);
  });

  test("may fill the cache while others do", async () => {
    const repo = repository().with({ XDG_CACHE_HOME: new Folder().root });
    const runs = [1, 2, 3].map(() => repo.start(process.execPath, [cli, "check"]).ended);
    expect((await Promise.all(runs)).map(({ status }) => status)).toEqual([0, 0, 0]);
    expect(repo.stagegate("check")).toMatchObject(passed);
  });

  test("leaves no code where it starts: outside a repository, in a bare one or in any other", () => {
    const [plain, bare, repo] = [new Folder(), repository("--bare"), repository()];
    repo.write({ ".git/hooks/other": "" });
    const before = [plain, bare, repo].map(listing);
    expect([plain.stagegate("explain").status, bare.stagegate("audit").status]).toEqual([0, 0]);
    for (const command of ["install", "uninstall"]) expect(repo.stagegate(command).status).toBe(0);
    repo.sh("rm -f .git/stagegate/policy-cache; [ ! -e .git/stagegate ] || rmdir .git/stagegate");
    expect([plain, bare, repo].map(listing)).toEqual(before);
  });
});

describe("the folder", () => {
  /** Where the code goes after this line has run in a home that has a .cache. */
  function folderAfter(setUp: string, variables: Record<string, string> = {}) {
    const home = new Folder();
    home.sh(`umask 022; mkdir .cache; ${setUp}`);
    const all = { XDG_CACHE_HOME: home.path(".cache"), ...variables };
    for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
    const before = listing(home);
    const folder = prepareCodeCache([])?.folder.replace(home.root, "~");
    return { folder, isUntouched: listing(home) === before };
  }
  const none = { folder: undefined, isUntouched: true };
  const name = `source-${process.version}-${process.arch}`;

  test.each([
    ["true", ".cache"],
    ["chmod 1777 .", ".cache"],
    ["mv .cache real; ln -s real .cache", "real"],
  ])("after %s, it is in %s", (setUp, cache) => {
    expect(folderAfter(setUp).folder).toBe(`~/${cache}/stagegate/code/${name}`);
  });

  test.each([
    ["is missing", "rmdir .cache"],
    ["is a file", "rmdir .cache; touch .cache"],
    ["has no room for it", "touch .cache/stagegate"],
    ["is shared, as /tmp is", "chmod 1777 .cache"],
    ["is the group's", "chmod 775 .cache"],
    ["can be replaced by others", "chmod 777 ."],
    ["has a stagegate/ that others can write to", "mkdir -m 777 .cache/stagegate"],
    ["has a stagegate/ that is a link", "mkdir other; ln -s ../other .cache/stagegate"],
    ["has one that was checked out or unpacked", `mkdir -p .cache/stagegate/code/${name}`],
    ["is in a working tree", "git init -q"],
    ["leads into a working tree", "git init -q r; mv .cache r; ln -s r/.cache ."],
  ])("there is none if the cache folder %s", (_, setUp) => {
    expect(folderAfter(setUp)).toEqual(none);
  });

  test.each<Record<string, string>>([
    { GIT_DIR: ".dots" },
    { GIT_WORK_TREE: "." },
    { XDG_CACHE_HOME: ".", HOME: "." },
    { XDG_CACHE_HOME: "", HOME: "" },
  ])("there is none with %j", (variables) => {
    expect(folderAfter("true", variables)).toEqual(none);
  });

  test("there is none in another user's cache folder, as under sudo", () => {
    const other = process.getuid!() + 1;
    vi.spyOn(process, "getuid").mockReturnValue(other);
    expect(folderAfter("true")).toEqual(none);
  });

  test("a read-only cache folder is no error", () => {
    expect(() => folderAfter("chmod 500 .cache")).not.toThrow();
  });

  test("a new build leaves only the seven that were written last beside it", () => {
    const cache = new Folder();
    cache.sh("umask 077; for n in 1 2 3 4 5 6 7 8 9; do mkdir -p stagegate/code/$n; done");
    for (let n = 1; n <= 9; n++) utimesSync(cache.path(`stagegate/code/${n}`), n, n);
    vi.stubEnv("XDG_CACHE_HOME", cache.root);
    expect(readdirSync(dirname(prepareCodeCache([])!.folder))).toEqual([..."3456789", name]);
  });
});
