// Seeded property tests that hold two checks against git's own answers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { realGit } from "../support/paths.js";
import { repository } from "../support/repository.js";

const settings = { seed: 20_261, numRuns: 30 };
const folder = fc.constantFrom("", "a/", "a/b/", "build/", "a/build/", "d e/");
const name = fc.constantFrom("x.log", "keep.log", "y.csv", "Z.LOG", "#c", ":d", "é.txt");
const rule = fc
  .tuple(
    fc.constantFrom("", "", "!"),
    fc.constantFrom("", "", "/", "**/", "a/", "*/"),
    fc.constantFrom(
      "*",
      "*.log",
      "keep.log",
      "build",
      "build/",
      "build/*",
      "b/**",
      "[xy].*",
      "\\#c",
      "d e",
      "*/",
      "é.*",
    ),
  )
  .map((parts) => parts.join(""));

test("ignored-files agrees with git check-ignore", async () => {
  const paths = fc.array(fc.tuple(folder, name), { minLength: 8, maxLength: 16 });
  const rules = fc.array(fc.tuple(folder, fc.array(rule, { minLength: 1, maxLength: 5 })), {
    minLength: 1,
    maxLength: 3,
  });
  let reported = 0;
  await fc.assert(
    fc.asyncProperty(paths, rules, async (files, ignoreFiles) => {
      const staged = Object.fromEntries([
        ...files.map((parts) => [parts.join(""), ""]),
        ...ignoreFiles.map(([at, lines]) => [`${at}.gitignore`, `${lines.join("\n")}\n`]),
      ]);
      const repo = repository().stage(staged);
      const input = Object.keys(staged)
        .map((path) => `./${path}\0`)
        .join("");
      const { stdout } = repo.run(realGit, ["check-ignore", "--no-index", "-z", "--stdin"], input);
      const expected = stdout
        .split("\0")
        .filter(Boolean)
        .map((path) => path.slice(2));
      reported += expected.length;
      const { findings } = await repo.report({ only: ["ignored-files"] });
      const covered = findings.flatMap(({ path, message }) => {
        const folder = /other files? in (.*)/.exec(message)?.[1];
        return folder ? Object.keys(staged).filter((name) => name.startsWith(folder)) : [path];
      });
      expect(covered.sort()).toEqual(expected.sort());
    }),
    settings,
  );
  expect(reported).toBeGreaterThan(30);
});

test("trailing whitespace on changed lines agrees with git diff --check", async () => {
  const line = fc.constantFrom(
    "a",
    "b",
    "a ",
    "b\t",
    " ",
    "",
    "++ c ",
    "@@ d",
    "e \r",
    "f\r",
    "  g",
  );
  const text = fc
    .array(line, { maxLength: 14 })
    .map((lines) => lines.map((one) => `${one}\n`).join(""));
  let reported = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(text, text), { minLength: 3, maxLength: 6 }),
      async (texts) => {
        // Each file gets lines of its own, so that none counts as moved from another file.
        const pairs = texts.map((pair, at) =>
          pair.map((version) =>
            version.replace(/\w/g, `$&${"x".repeat(at)}`).replace(/^ $/gm, " ".repeat(at + 1)),
          ),
        );
        const side = (index: number) =>
          Object.fromEntries(pairs.map((pair, at) => [`f${at}`, pair[index]]));
        const repo = repository().seed(side(0)).stage(side(1));
        const { stdout } = repo.tryGit(
          "-c",
          "core.whitespace=cr-at-eol,-blank-at-eof",
          "diff",
          "--cached",
          "--check",
        );
        // Unlike git, the check does not blame a line of text that the file already had. A blank
        // line that it had may be moved or new, which depends on the lines around it.
        const byGit = [...stdout.matchAll(/^f(\d):(\d+): trailing whitespace/gm)].map(
          ([, file, number]) => {
            const [before, after] = pairs[Number(file)].map((version) => version.split("\n"));
            const added = after[Number(number) - 1];
            const finding = `trailing-whitespace f${file}:${number}`;
            return { finding, isNew: !before.includes(added), isBlank: !/\w/.test(added) };
          },
        );
        const found = await repo.findings({ only: ["trailing-whitespace"] });
        const expected = byGit
          .filter(({ finding, isNew, isBlank }) => isNew || (isBlank && found.includes(finding)))
          .map(({ finding }) => finding);
        reported += expected.length;
        expect(found).toEqual(expected);
      },
    ),
    settings,
  );
  expect(reported).toBeGreaterThan(30);
});
