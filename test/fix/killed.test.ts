import { expect, test } from "vitest";
import { numberedFiles } from "../support/files.js";
import { cli, realGit } from "../support/paths.js";
import { guarded } from "../support/repository.js";
import { until } from "../support/until.js";

const policy = `checks: {trailing-whitespace: {fix: true}}
tasks:
  upper: { run: "sed -i.old s/x/X/ {files}", files: "*.txt", fix: true }
  read: { run: "cat {files}", files: "*.txt" }`;
const gap = "1\n2\n3\n4\n";
const staged = numberedFiles(60, (index) => `x${index} \n${gap}`);
const working = { ...staged, "file0.txt": `${staged["file0.txt"]}wip\n` };
const fixed = (text: string) => text.replace("x", "X").replace(" \n", "\n");

test.each([
  ["SIGKILL", 24],
  ["SIGINT", 6],
] as const)(
  "%s at any point of a fixing run costs nothing",
  { timeout: 300_000 },
  async (signal, points) => {
    const repo = guarded(policy);
    const begin = () => {
      const oldTree = repo.stage(staged).write(working).git("write-tree");
      return { oldTree, started: Date.now(), run: repo.start(process.execPath, [cli, "fix"]) };
    };
    await begin().run.ended;
    const newTree = repo.git("write-tree");
    const trial = begin();
    await trial.run.ended;
    const duration = Date.now() - trial.started;

    let interrupted = 0;
    for (let point = 0; point < points; point++) {
      const { oldTree, run } = begin();
      // The points crowd towards the end, where the writing happens.
      await new Promise((resolve) =>
        setTimeout(resolve, duration * Math.sqrt((point + 1) / points)),
      );
      run.signal(signal);
      if ((await run.ended).status !== 0) interrupted++;

      // An update of the index that had begun is left to finish.
      await until(
        () => repo.run(realGit, ["write-tree"]).status === 0 && !repo.has(".git/index.lock"),
      );
      expect([oldTree, newTree]).toContain(repo.git("write-tree"));
      for (const [path, text] of Object.entries(working))
        expect([text, fixed(text)]).toContain(repo.read(path));
      expect(repo.git("ls-files", "--others")).toBe("");
      expect([repo.stagegate("fix").status, repo.git("write-tree")]).toEqual([0, newTree]);
    }
    expect(interrupted).toBeGreaterThan(0);
  },
);
