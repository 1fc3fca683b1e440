import { describe, expect, test } from "vitest";
import { repository } from "../support/repository.js";

const gap = "1\n2\n3\n4\n";

describe("--undo", () => {
  const fixed = () => {
    const repo = repository().stage({ a: "a \n", b: "b \n" });
    repo.stagegate("fix");
    return repo;
  };

  test.each([
    ["on disk", "echo edit > b"],
    ["in the index", "echo edit > b; git add b; echo b > b"],
  ])("refuses, wholly, after an edit %s", (_, edit) => {
    const repo = fixed();
    repo.sh(edit);
    expect(repo.stagegate("fix", "--undo")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("edited since the fix: b"),
    });
    expect([repo.read("a"), repo.blob(":a")]).toEqual(["a\n", "a\n"]);
  });

  test.each(["the working file", "a staged file that git has since discarded"])(
    "refuses a record whose copy of %s is damaged",
    (copy) => {
      const isWorking = copy === "the working file";
      const repo = repository().stage({ a: `a \n${gap}` });
      if (isWorking) repo.write({ a: `a \n${gap}wip\n` });
      repo.stagegate("fix");
      const [before, record] = [repo.read("a"), JSON.parse(repo.read(".git/stagegate/undo.json"))];
      (isWorking ? record.files[0].working : record.files[0]).before.content = btoa("damage");
      repo.write({
        ".git/stagegate/undo.json": JSON.stringify({ ...record, temporaryIndex: !isWorking }),
      });
      const { status, stderr } = repo.stagegate("fix", "--undo");
      expect([status, stderr, repo.read("a")]).toEqual([
        2,
        expect.stringContaining("damaged"),
        before,
      ]);
    },
  );

  test("refuses a record that has come to say that the file did not exist", () => {
    const repo = fixed();
    const record = JSON.parse(repo.read(".git/stagegate/undo.json"));
    record.files[0].working.before.absent = true;
    repo.write({ ".git/stagegate/undo.json": JSON.stringify(record) });
    expect([repo.stagegate("fix", "--undo").status, repo.read("a")]).toEqual([2, "a\n"]);
  });

  test("works once, even after git has pruned the old blobs", () => {
    const repo = fixed();
    repo.git("prune");
    expect([repo.stagegate("fix", "--undo").status, repo.blob(":a")]).toEqual([0, "a \n"]);
    expect(repo.stagegate("fix", "--undo")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no fix to undo"),
    });
  });

  test("restores a large file and its unstaged edits", () => {
    const staged = `a \n${gap}${"long line\n".repeat(45_000)}`;
    const repo = repository()
      .stage({ a: staged })
      .write({ a: `${staged}wip\n` });
    expect([repo.stagegate("fix").status, repo.read("a").slice(0, 2)]).toEqual([0, "a\n"]);
    expect([repo.stagegate("fix", "--undo").status, repo.blob(":a"), repo.read("a")]).toEqual([
      0,
      staged,
      `${staged}wip\n`,
    ]);
  });

  test("reads a record of version 1", () => {
    const record = {
      version: 1,
      temporaryIndex: false,
      files: [
        {
          path: "a",
          before: {
            mode: "100644",
            oid: "f5eea678d87a8664e4c76e12d3ef5c4ff775ad58",
            content: "YSAK",
          },
          after: { mode: "100644", oid: "78981922613b2afb6025042ff6bd878ac1994e85" },
          working: {
            before: { mode: 0o644 },
            after: {
              mode: 0o644,
              sha256: "87428fc522803d31065e7bce3cf03fe475096631e5e07bbd7a0fde60c4cf25c7",
            },
          },
        },
      ],
    };
    const repo = repository()
      .stage({ a: "a\n" })
      .write({ ".git/stagegate/undo.json": JSON.stringify(record) });
    repo.sh("chmod 644 a");
    expect([repo.stagegate("fix", "--undo").status, repo.blob(":a"), repo.read("a")]).toEqual([
      0,
      "a \n",
      "a \n",
    ]);
  });

  test.each([
    ['{"version": 3}', "newer stagegate"],
    ['{"version": 1, "files": [{', "damaged"],
  ])("explains the record %s", (record, reason) => {
    const result = fixed().write({ ".git/stagegate/undo.json": record }).stagegate("fix", "--undo");
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  });
});
