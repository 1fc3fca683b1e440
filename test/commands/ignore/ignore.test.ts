import fc from "fast-check";
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { numberedFiles, textOfSize } from "../../support/files.js";
import { Folder } from "../../support/folder.js";
import { realGit } from "../../support/paths.js";
import { repository } from "../../support/repository.js";

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));
const tracked = (repo: Folder) => repo.git("ls-files", "-z").split("\0").filter(Boolean);

function ignore(repo: Folder, ...args: string[]) {
  const { status, output } = repo.stagegate("ignore", ...args);
  expect(status, output).toBe(0);
  return output;
}

describe("ignore PATH", () => {
  test("a rule covers its own awkward name and no other, as git sees it", async () => {
    const unit = fc.constantFrom(..."ab*?[]\\!# \t\n-.:é'$");
    const name = fc.string({ unit, minLength: 1, maxLength: 4 }).filter((n) => !/^\.\.?$/.test(n));
    const names = [...new Set(fc.sample(name, { seed: 13, numRuns: 600 }))];
    const paths = ["", "d/", "e/d/"].flatMap((folder) => names.map((one) => folder + one));
    const chosen = paths.filter((_, index) => index % 2 === 0 && index < names.length * 2);
    const repo = repository()
      .policy("checks: { gitignore: error }")
      .stage({ ...empty(...paths), ".gitignore": "other/style\n" });
    ignore(repo, "--", ...chosen.map((path) => `./${path}`));

    const input = paths.map((path) => `./${path}\0`).join("");
    const ignored = repo.must(realGit, ["check-ignore", "--no-index", "-z", "--stdin"], input);
    expect(ignored).toBe(chosen.map((path) => `./${path}\0`).join(""));
    const rest = paths.filter((path) => !chosen.includes(path));
    expect(tracked(repo).sort()).toEqual([".gitignore", ".stagegate.yaml", ...rest].sort());
    expect(chosen.filter((path) => !existsSync(repo.path(path)))).toEqual([]);
    expect(await repo.findings()).toEqual([]);
  });

  test("from a subfolder, it stages its own line and leaves unstaged edits as they are", () => {
    const repo = repository()
      .seed({ ".gitignore": "# ours\r\n*.tmp", "d/out/a": "a\n", "d/b": "b\n" })
      .write({ ".gitignore": "# ours\r\n*.tmp\r\nmine", "d/b": "edited\n", "d/out/intended": "" });
    repo.git("add", "-N", "d/out/intended");
    expect(ignore(repo.at("d/out"), ".", "a")).toContain("d/out/: committed before");
    expect(repo.blob(":.gitignore")).toBe("# ours\r\n*.tmp\r\n/d/out/\r\n");
    expect(repo.read(".gitignore")).toBe("# ours\r\n*.tmp\r\nmine\r\n/d/out/\r\n");
    expect(repo.git("status", "-s")).toBe("MM .gitignore\n M d/b\nD  d/out/a");
    expect(repo.read("d/out/a")).toBe("a\n");
  });

  test("an untracked .gitignore gives only the new line to the index, and gets it only once", () => {
    const repo = repository().write({ ".gitignore": "mine\n/a\n", a: "" });
    ignore(repo, "a");
    expect([repo.blob(":.gitignore"), repo.read(".gitignore")]).toEqual(["/a\n", "mine\n/a\n"]);
  });

  test("under autocrlf, the blob and the working file each keep their endings", () => {
    const repo = repository();
    repo.git("config", "core.autocrlf", "true");
    ignore(repo.seed({ ".gitignore": "a/b\r\n" }), "c/d/");
    expect(repo.blob(":.gitignore")).toBe("a/b\nc/d/\n");
    expect(repo.read(".gitignore")).toBe("a/b\r\nc/d/\r\n");
    expect(repo.git("status", "-s")).toBe("M  .gitignore");
  });

  test("a ! rule is overruled in its own file, and a covered path gets no rule", () => {
    const repo = repository().seed({
      ".gitignore": "/a\n*.log\n!a\n",
      "d/.gitignore": "!b.log\n",
      ...empty("a", "c.log", "d/b.log"),
    });
    expect(ignore(repo, "a", "c.log", "d/b.log")).toContain('already, by "*.log" at .gitignore:2');
    expect(repo.blob(":.gitignore")).toBe("/a\n*.log\n!a\n/a\n");
    expect(repo.blob(":d/.gitignore")).toBe("!b.log\n/b.log\n");
    repo.git("add", "-A");
    expect(tracked(repo)).toEqual([".gitignore", "d/.gitignore"]);
  });

  test("it says when an unstaged rule undoes it, or the path does not exist", () => {
    const repo = repository().write({ "d/.gitignore": "!a\n", "d/a": "" });
    expect(ignore(repo, "d/a", "typo")).toMatch(/typo: nothing is there[^]*d\/a: .* unstaged edit/);
  });

  test("a link to a folder is a file, and an absolute path may come through a link", () => {
    const repo = repository().write({ "d/a": "" }).link("link", "d");
    ignore(repo, "link/", repository().link("in", repo.root).path("in/d/a"));
    expect(repo.read(".gitignore")).toBe("/link\n/d/a\n");
  });

  test("the suggestion reaches a name that is not UTF-8", () => {
    const repo = repository().stage({ "caf\udce9": textOfSize(600_000) });
    repo.paste(repo.stagegate("check").stdout, "Keep it out").git("add", "-A");
    expect(tracked(repo)).toEqual([".gitignore"]);
  });

  test("--rule untracks new files, and names the committed ones", () => {
    const repo = repository()
      .seed({ "old.log": "old\n", "d/.gitignore": "!*.log\n" })
      .stage(empty("new.log", "d/kept.log"));
    expect(ignore(repo, "--rule", "*.log")).toContain("old.log: committed before, and so still");
    expect(tracked(repo)).toEqual([".gitignore", "d/.gitignore", "d/kept.log", "old.log"]);
  });

  test("bad input is explained, and changes nothing", () => {
    const repo = repository().seed({ "d/a": "" }).link("link", "d");
    const refuses = (reason: string, ...args: string[]) =>
      expect(repo.stagegate("ignore", ...args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(reason),
      });
    refuses("needs a path");
    refuses("whole repository", "d", ".");
    refuses("not a path in the repository", "../x");
    refuses("--rule '*.log'", "*.log");
    refuses("symbolic link", "link/a");
    refuses("would ignore nothing", "--rule", "#a");
    repo.write({ ".git/index.lock": "" });
    refuses("locked", "d");
    expect(repo.git("status", "-s")).toBe("?? link");
    repo.write({ ".gitignore": Buffer.from("\ufeffa\n", "utf16le") });
    refuses("UTF-16", "d");
  });
});

describe("ignore --suggest", () => {
  test("it goes by the staged rules and by all manifests, and its command adds the rules", () => {
    const repo = repository()
      .stage({
        ".gitignore": "*.py[cod]\n.venv/*\n",
        ...empty("Cargo.toml", "crates/a/Cargo.toml", "web/package.json", "app/package.json"),
        ...empty("pyproject.toml", "php/composer.json", "php/vendor/a.php", "testdata/main.tf"),
      })
      .write({ "pubspec.yaml": "", ".git/info/exclude": "target/\n" })
      .write({ "web/.gitignore": "node_modules/\n", "app/.gitignore": "node_modules/\n" });
    const before = repo.git("write-tree");
    const output = ignore(repo.at("web"), "--suggest");
    expect(output.match(/^ {2}\S+ +for .*/gm)).toEqual([
      "  *.egg-info/    for pyproject.toml",
      "  /target/       for Cargo.toml",
      "  .dart_tool/    for pubspec.yaml",
      "  /build/        for pubspec.yaml",
      "  node_modules/  for app/package.json",
    ]);
    expect(repo.git("write-tree")).toBe(before);
    repo.at("web").paste(output, "To add them");
    expect(ignore(repo, "--suggest")).toMatch(/^Rules for what some.*\n {2}\/php\/vendor\/ .*\n\n/);
  });

  test("rules for files and folders pass the checks, and are not suggested again", async () => {
    const repo = repository().stage(
      empty("a/main.tf", "b/A.csproj", "c/build.gradle", "d/A.xcodeproj/a", "e/Gemfile", "a.Rproj"),
    );
    repo.paste(ignore(repo, "--suggest"), "To add them");
    expect(repo.read(".gitignore")).toMatch(/\*\.tfstate\.\*\n[^]*xcuserdata[^]*\/b\/obj\//);
    expect(ignore(repo, "--suggest")).toContain("lacks no rule");
    expect(await repo.findings({ only: ["gitignore", "ignored-files"] })).toEqual([]);
  });
});

describe("an old repository", () => {
  const messy = () =>
    repository()
      .seed({
        ...numberedFiles(70, () => "", "node_modules/a/"),
        ...Object.fromEntries([...Array(70).keys()].map((n) => [`d${n}/.DS_Store`, ""])),
        ...empty("Cargo.toml", "target/a", "web/package.json", "web/dist/a.js", "src/main.rs"),
        ...empty("fixtures/a.orig", "b.orig", "wanted/.env", "allowed~"),
        ".gitignore": "!/wanted/.env\n",
        ".stagegate.yaml": "allow: [{ files: allowed~, checks: junk-files, reason: Wanted }]\n",
      })
      .write(
        empty("py/__pycache__/a.pyc", "py/env/pyvenv.cfg", "py/env/lib/setup.py", "Thumbs.db"),
      );
  const kept = [
    ".gitignore",
    ".stagegate.yaml",
    "Cargo.toml",
    "allowed~",
    "fixtures/a.orig",
    "src/main.rs",
    "wanted/.env",
    "web/dist/a.js",
    "web/package.json",
  ];

  test.each([["ignore", "--suggest"], ["audit"]])("is cleaned in one round by %s", (...args) => {
    const repo = messy();
    const { stdout } = repo.stagegate(...args);
    repo.at("src").paste(stdout, "To add them").git("add", "-A");
    expect(repo.git("ls-files").split("\n")).toEqual(kept);
    expect(repo.has("node_modules/a/0.txt")).toBe(true);
    repo.paste(stdout, "If yours does not");
    expect([repo.git("ls-files", "web"), ignore(repo, "--suggest")]).toEqual([
      "web/package.json",
      expect.stringContaining("lacks no rule"),
    ]);
  });

  test("gets a short command where the rules match nothing but junk", () => {
    const repo = repository().seed(empty("a/.DS_Store", "b/.DS_Store", "c"));
    const output = ignore(repo, "--suggest");
    expect(output).toMatch(/ ignore --committed --rule .DS_Store\n$/);
    expect(repo.paste(output, "To add them").git("ls-files")).toBe(".gitignore\nc");
  });
});
