import { describe, expect, test } from "vitest";
import { expectRepaired } from "../../support/doctor.js";
import { textOfSize } from "../../support/files.js";
import { guarded, repository } from "../../support/repository.js";
import { transcript } from "../../support/transcript.js";

describe("doctor", () => {
  test("transcripts", () => {
    const healthy = guarded(
      "extends: recommended\ntasks: {list: {run: 'A=1 ls {files}', files: '*.c'}}",
      { "a.c": "" },
    );
    expect(transcript(healthy, "doctor")).toMatchSnapshot();
    const sick = guarded("extends: recommended", { "a.c": "", "check.sh": "" });
    sick.policy(`exclude: vendor/
push: true
tasks:
  lint: { run: "no-such-tool {files}", files: "*.cc" }
  mine: ./mine.sh
  check: ./check.sh
  loop: for a in b; do :; done`);
    sick
      .write({ ".stagegate.yaml": "# edited\n", "mine.sh": "" })
      .sh("chmod -x .git/hooks/pre-commit");
    expect(transcript(sick, "doctor")).toMatchSnapshot();
    expect(
      transcript(repository().policy("checks: {large-file: error}"), "doctor"),
    ).toMatchSnapshot();
  });

  test.each([
    ["git config core.hooksPath .githooks", "core.hooksPath sends git to .githooks"],
    ["git config core.hooksPath /dev/null", "turns every git hook off"],
    ["chmod -x .git/hooks/pre-commit", "not executable"],
    ["printf '/a\\n/b\\n\\n' > .git/hooks/stagegate.paths", "cannot find the stagegate package"],
    ["git rm -q --cached .stagegate.yaml", "not staged"],
  ])("after %s it fails, and its command fixes that", expectRepaired);

  test.each(["# why\nls", "A=$(pwd -P) ls", "umask 022; ls", "f() { ls; }; f"])(
    "it finds no problem with the task %j",
    (run) => {
      expect(guarded(JSON.stringify({ tasks: { a: run } })).stagegate("doctor").status).toBe(0);
    },
  );

  test("it gives the size of the private checkout", () => {
    const repo = guarded("tasks: {a: 'true'}").stage({ a: textOfSize(3 * 1024 * 1024) });
    repo.stagegate("check");
    expect(repo.stagegate("doctor").stdout).toContain("checkout takes 3 MB");
  });
});
