// status, audit and doctor. The transcripts are in __snapshots__.
import { describe, expect, test } from "vitest";
import { incompressible, numberedFiles, textOfSize } from "../../support/files.js";
import { Folder } from "../../support/folder.js";
import { cloneOf, repository } from "../../support/repository.js";
import { fixedTime, jsonOutput, transcript } from "../../support/transcript.js";

const everyFile = (repo: Folder) => repo.sh("find . -type f -exec cksum {} + | sort");

describe("audit", () => {
  function grown() {
    const repo = repository().with(fixedTime);
    repo.seed({
      "data/raw.bin": incompressible(900_000),
      "media/a b.mp4": incompressible(700_000),
      "src/a.c": "a\n",
      "debug.log": "a\n",
    });
    repo.git("rm", "-rq", "data");
    return repo
      .seed({ "media/a b.mp4": incompressible(600_000), ".gitignore": "*.log\n./cache\n" })
      .write({ "dump.sql": textOfSize(800_000), "big.log": textOfSize(800_000) });
  }

  test("transcripts", () => {
    // How well tiny files compress depends on git's zlib.
    const steady = (text: string) => text.replace(/ +\d+ B(?= +\d+ B)/g, "      tiny");
    expect(steady(transcript(grown(), "audit", "--budget", "4MB", "--top", "3"))).toMatchSnapshot();
    expect(transcript(repository(), "audit")).toMatchSnapshot();
  });

  test("it changes nothing, and its suggestions fix what it finds", () => {
    const repo = grown();
    const before = everyFile(repo);
    const { remedies, largest } = jsonOutput(repo.at("src"), "audit");
    expect(everyFile(repo)).toBe(before);
    expect(largest[0]).toMatchObject({
      path: "data/raw.bin",
      size: 900_000,
      commit: repo.git("rev-parse", "HEAD~1"),
      present: false,
    });
    for (const { commands } of [
      ...remedies.trackedIgnored,
      ...remedies.deadRules,
      ...remedies.largeUntracked,
    ])
      repo.at("src").sh(commands.join("\n"));
    expect(jsonOutput(repo, "audit")).toMatchObject({
      trackedIgnored: [],
      deadRules: [],
      largeUntracked: [],
    });
  });

  test("it marks a blob over GitHub's limit, on any branch of a bare repository", () => {
    const repo = repository().seed();
    repo.git("switch", "-qc", "side");
    repo.seed({ huge: Buffer.alloc(101 * 1024 * 1024) }).git("switch", "-q", "main");
    expect(cloneOf(repo, "--bare").stagegate("audit", "--top", "0").stdout).toMatch(
      /101 MB .* on a branch +huge \(over GitHub's 100 MB limit\)/,
    );
  });

  test("it fetches nothing for a partial clone, and says what it lacks", () => {
    const origin = grown();
    origin.git("config", "uploadpack.allowFilter", "true");
    const repo = cloneOf(origin, "--filter=blob:none");
    const before = everyFile(repo);
    expect([jsonOutput(repo, "audit").notices, everyFile(repo)]).toEqual([
      [expect.stringContaining("lacks 2 objects")],
      before,
    ]);
  });
});

test("nothing that should be ignored is sent to LFS, and all commands together clean up", () => {
  const large = (seed: number) => incompressible(2000 + seed);
  const repo = repository()
    .seed({ ".gitignore": "*.log\nout/\n", "ProjectSettings/a": "", "package.json": "{}" })
    .seed({
      "Library/a/1": large(1),
      "dist/a.js": large(2),
      "art.psd": large(3),
      "a.log": large(4),
    })
    .seed({ ...numberedFiles(60, () => "", "out/"), "out/.DS_Store": "", "src/keep": "" })
    .seed(Object.fromEntries([...Array(60).keys()].map((n) => [`src/${n}.log`, ""])))
    .write({ "node_modules/a": large(5), "video.mp4": large(6) });
  const { remedies } = jsonOutput(repo, "audit", "--large", "1KB");
  const commands = (...topics: string[]) =>
    topics.flatMap((topic) =>
      remedies[topic].flatMap((step: { commands: string[] }) => step.commands),
    );
  expect(commands("largest")).toEqual([
    "git lfs migrate import --everything --include=art.psd",
    "git filter-repo --invert-paths --path Library/",
  ]);
  repo.sh(`${commands("junk", "trackedIgnored", "largeUntracked").join("\n")}\ngit add -A`);
  expect(repo.git("ls-files")).toBe(
    ".gitignore\nProjectSettings/a\nart.psd\npackage.json\nsrc/keep",
  );
});
