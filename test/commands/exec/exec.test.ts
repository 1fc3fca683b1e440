import { describe, expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { cli } from "../../support/paths.js";
import { repository } from "../../support/repository.js";
import { until } from "../../support/until.js";

describe("exec", () => {
  const staged = () =>
    repository()
      .seed({ "d/old": "" })
      .stage({ "d/a b": "staged\n", c: "" })
      .write({ "d/a b": "working\n" });

  test("has the staged files, the matching folder, our input and its own exit code", () => {
    const repo = staged().at("d");
    expect(
      repo.run(process.execPath, [cli, "exec", "--", "cat", "a b", "-"], "typed\n"),
    ).toMatchObject({ status: 0, stdout: "staged\ntyped\n", stderr: "" });
    expect(
      ["exit 7", "kill -TERM $$"].map(
        (line) => repo.stagegate("exec", "--", "sh", "-c", line).status,
      ),
    ).toEqual([7, 143]);
    expect(repo.stagegate("exec", "--", "no-such-tool").status).toBe(127);
  });

  test("passes its words as they are, and {files} as names", () => {
    const repo = staged();
    expect(
      repo.stagegate(
        "exec",
        "--",
        "printf",
        "<%s>",
        "--all",
        "--help",
        "1.0",
        "$HOME",
        "",
        "{files}",
      ).stdout,
    ).toBe("<--all><--help><1.0><$HOME><><c><d/a b>");
    expect(repo.stagegate("exec", "--all", "--", "printf '<%s>' {files}").stdout).toBe(
      "<c><d/a b><d/old>",
    );
  });

  test("stages nothing, and says what it dropped", () => {
    const repo = staged();
    const before = repo.git("status", "-s");
    expect(repo.stagegate("exec", "--", "echo x > c; touch new; git add c").stderr).toContain(
      "dropped: c, new",
    );
    expect([repo.git("status", "-s"), repo.stagegate("exec", "--", "cat", "c").stdout]).toEqual([
      before,
      "",
    ]);
  });

  test("leaves Ctrl-C to the command", async () => {
    const out = new Folder();
    const run = staged().start(process.execPath, [
      cli,
      "exec",
      "--",
      `trap 'sleep 0.2; exit 5' INT; touch '${out.root}/started'; while :; do sleep 0.1; done`,
    ]);
    await until(() => out.has("started"));
    run.signal("SIGINT");
    expect((await run.ended).status).toBe(5);
  });

  test("without a command it says how to give one", () => {
    expect(staged().stagegate("exec")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("exec -- npm test"),
    });
  });
});
