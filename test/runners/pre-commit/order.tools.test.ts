// The hooks of a config run in the order that pre-commit gives them.
import { describe, expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { localHooks, withPreCommitConfig } from "../../support/pre-commit.js";
import { onlyRunner } from "../../support/runners.js";
import { repository } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";
import { printedFindings } from "../../support/transcript.js";

const hook = (id: string, script: string) => ({
  ...{ id, name: id, language: "system", pass_filenames: false },
  entry: `sh -c '${script}'`,
});
const logging = (id: string, word = id, before = "true") =>
  hook(id, `${before}; echo ${word} >>"$LOG"; test ${word} != bad`);

function delegated(...hooks: { id: string }[]) {
  const source = repository().seed({ ".pre-commit-hooks.yaml": JSON.stringify(hooks) });
  const rev = source.git("rev-parse", "HEAD");
  return { repo: source.root, rev, hooks: hooks.map(({ id }) => ({ id })) };
}

describe.each(["as it is", "migrated"])("a config %s", (form) => {
  function withRepos(...repos: object[]) {
    const repo = withPreCommitConfig({ repos });
    if (form === "migrated") repo.stagegate("migrate");
    repo.sh("git add -A");
    return repo.seed().stage({ a: "messy\n" });
  }

  testWith("pre-commit")("keeps its order after a failure, and neighbours share a process", () => {
    const { PATH, starts } = onlyRunner("pre-commit");
    const log = new Folder();
    const repo = withRepos(
      localHooks(logging("twice", "first", "sleep 0.3"), logging("bad"), logging("twice", "third")),
      delegated(logging("d1"), logging("d2")),
      localHooks(logging("between")),
      delegated(logging("d3")),
      localHooks({ ...logging("idle"), files: "none" }),
      delegated(logging("d4")),
    ).with({ PATH: `${PATH}:${process.env.PATH}` });
    expect(repo.with({ LOG: log.path("ours") }).stagegate("check").status).toBe(1);
    expect(starts()).toBe(2);
    repo.with({ LOG: log.path("theirs") }).run("pre-commit", ["run"]);
    expect(log.read("ours")).toBe(log.read("theirs"));
  });

  testWith("pre-commit")("has a check see what the formatter before it wrote", () => {
    const repo = withRepos(
      localHooks(hook("format", "sleep 0.5; echo tidy >a"), hook("lint", "! grep messy a")),
    );
    expect(printedFindings(repo).map(({ check }) => check)).toEqual(["format"]);
    const { status, output } = repo.stagegate("fix");
    expect([status, output]).toEqual([0, expect.not.stringContaining("error")]);
  });
});
