// The manual's commands are run for real, and what they print must be what the page shows.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { checkIds } from "../src/checks/registry.js";
import { Folder } from "./support/folder.js";
import { cli, projectRoot } from "./support/paths.js";
import { guarded, repository } from "./support/repository.js";

const fence = /^```(\w*)\n([\s\S]*?)^```$/gm;
const read = (page: string) => readFileSync(resolve(projectRoot, page), "utf8");

function blocksOf(page: string) {
  return [...read(page).matchAll(fence)].map(([, language, text]) => ({ language, text }));
}

/**
 * Runs each `$ ` line of a transcript, and compares all of it but the ids of commits. A last line
 * of "…" stands for the rest of the output.
 */
function replay(repo: Folder, transcript: string) {
  const actual = [...transcript.matchAll(/^\$ (.*)\n/gm)]
    .map(([line, command]) => line + repo.run("/bin/sh", ["-c", `exec 2>&1; ${command}`]).stdout)
    .join("")
    // This alternative is offered only where Git LFS is installed.
    .replace(/^Or store .* with Git LFS:\n( {2}.*\n)+\n/m, "");
  const withoutIds = (text: string) => text.replace(/^\[main [0-9a-f]+\]/gm, "[main ID]");
  const shown = withoutIds(transcript).replace(/…\n$/, "");
  const length = transcript.endsWith("…\n") ? shown.length : undefined;
  expect(shown).toBe(withoutIds(actual).slice(0, length));
}

test("the README shows what a blocked commit prints", () => {
  const repo = guarded("extends: recommended", { ".gitignore": "*.log\n", "notes.txt": "a\n" })
    .stage({ "notes.txt": "a\nBuy bread \n", "video.mp4": Buffer.alloc(2_000_000) })
    .write({ "notes.txt": "a\nBuy bread\n", "debug.log": "a\n" });
  repo.git("add", "-f", "debug.log");
  const [first] = blocksOf("README.md");
  expect(first.text).toMatch(/^\$ git commit /);
  replay(repo.with({ LC_ALL: "C.UTF-8" }), first.text);
  expect(repo.git("rev-list", "--count", "HEAD")).toBe("1");
});

test("Getting started can be followed from top to bottom", () => {
  // This stands for the page's `npm install` lines, which package.tools.test.ts runs for real.
  const repo = repository()
    .with({ LC_ALL: "C.UTF-8", npm_config_offline: "true", npm_config_update_notifier: "false" })
    .write({ "package.json": "{}\n", "package-lock.json": "{}\n" })
    .link("node_modules/stagegate", projectRoot)
    .script("node_modules/.bin/stagegate", `exec '${process.execPath}' '${cli}' "$@"`)
    .link("node_modules/.bin/eslint", join(projectRoot, "node_modules/eslint/bin/eslint.js"));
  for (const { language, text } of blocksOf("docs/getting-started.md")) {
    if (language === "yaml") repo.write({ ".stagegate.yaml": text });
    if (language === "js") repo.write({ "eslint.config.mjs": text });
    if (text === "npm install -D eslint\n")
      repo.write({ "package.json": "{ }\n", "package-lock.json": "{ }\n" });
    if (language === "console") replay(repo, text);
  }
  expect(repo.git("rev-list", "--count", "HEAD")).toBe("4");
});

const proseOf = (page: string) => read(page).replace(fence, "");

/** The anchors that GitHub makes from a page's headings. */
function anchorsOf(page: string) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

const pages = readdirSync(join(projectRoot, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

test.each(["README.md", "CONTRIBUTING.md", ...pages])(
  "every relative link in %s leads somewhere",
  (page) => {
    const links = [...proseOf(page).matchAll(/\]\((?!\w+:)([^)]+)\)/g)].map(([, link]) => link);
    const broken = links.filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? resolve(projectRoot, dirname(page), path) : page;
      if (path && !existsSync(target)) return true;
      return anchor !== undefined && !anchorsOf(target).includes(anchor);
    });
    expect(broken).toEqual([]);
  },
);

test("the README counts the checks rightly", () => {
  expect(read("README.md")).toContain(`It has ${checkIds.length} built-in checks`);
  expect(read("README.md")).toMatch(new RegExp(`Ready-made checks +\\| ${checkIds.length} `));
});

test("the README links to every page", () => {
  expect(pages.filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});
