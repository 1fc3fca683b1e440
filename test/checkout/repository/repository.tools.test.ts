import { describe, expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { pushing } from "../../support/remote.js";
import { repository } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";

describe("at a push", () => {
  testWith("pre-commit").each(["as it is", "migrated"])(
    "a pre-commit config, %s, gets pre-commit's own variables",
    (state) => {
      const out = new Folder();
      const hook = (stage: string) => ({
        id: stage,
        name: stage,
        language: "system",
        entry: `sh look.sh ${stage}`,
        stages: [stage],
        always_run: true,
      });
      const config = JSON.stringify({
        repos: [{ repo: "local", hooks: ["commit", "commit-msg", "push"].map(hook) }],
      });
      const repo = repository().with({ OUT: out.root }).seed({
        ".pre-commit-config.yaml": config,
        "look.sh": 'env | grep ^PRE_COMMIT | sort > "$OUT/$1"',
      });
      pushing(repo).sh("git push -q origin topic~1:refs/heads/topic");
      const observe = () =>
        repo.sh(
          'rm -f "$OUT"/*; git push -q --dry-run origin topic >/dev/null; git commit -qm x --allow-empty; git reset -q HEAD~1; cd "$OUT"; grep . commit commit-msg push',
        );
      repo.sh("pre-commit install -t pre-commit -t commit-msg -t pre-push");
      const theirs = observe();
      if (state === "migrated") expect(repo.stagegate("migrate").status).toBe(0);
      if (state === "migrated")
        repo.sh("git add .stagegate.yaml; git commit -qn --amend --no-edit");
      const tip = (text: string) => text.replace(/(TO_REF|SOURCE)=.*/g, "$1");
      repo.install();
      const ours = observe();
      expect([tip(ours), theirs]).toEqual([
        tip(theirs),
        expect.stringContaining("REMOTE_BRANCH=refs/heads/topic"),
      ]);
      expect(ours).toContain(`TO_REF=${repo.git("rev-parse", "HEAD")}`);
    },
  );
});
