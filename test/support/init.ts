// Runs init, and commits under the policy that it wrote.
import { expect } from "vitest";
import { parse } from "yaml";
import { Folder, type Files } from "./folder.js";
import { repository } from "./repository.js";

export function json(data: unknown) {
  return `${JSON.stringify(data, null, 2)}\n`;
}

export function needing(packages: Record<string, string>, more: object = {}) {
  return json({ devDependencies: packages, ...more });
}

/** Runs init, and takes the "# " from the last block of the policy, as it says to. */
export function turnOn(repo: Folder) {
  expect(repo.stagegate("init")).toMatchObject({ status: 0, stderr: "" });
  const blocks = repo.read(".stagegate.yaml").split("\n\n");
  const policy = [...blocks.slice(0, -1), blocks.at(-1)!.replace(/^# /gm, "")].join("\n\n");
  repo.write({ ".stagegate.yaml": policy }).install();
  return parse(policy);
}

/** What init proposes for files that are not even staged. */
export function proposedFor(files: Files) {
  return turnOn(repository().write(files));
}

/** A project with these files committed, under the policy that init wrote for it. */
export function adopt(files: Files, repo = repository()) {
  turnOn(repo.write(files));
  repo.git("add", ".");
  return repo.seed();
}

export function expectPass(repo: Folder, files: Files) {
  expect(repo.stage(files).commit()).toMatchObject({
    status: 0,
    output: expect.stringMatching(
      /^(stagegate: running .*\n)*stagegate: passed \(.*\d tasks?\)\n$/,
    ),
  });
}

export function expectFix(repo: Folder, path: string, before: string, after: string) {
  const { status, output } = repo.stage({ [path]: before }).commit();
  expect(status, output).toBe(0);
  expect(output).not.toContain("dropped");
  expect(repo.blob(`HEAD:${path}`)).toBe(after);
}

/** The errors that these files would bring, as `task path:line`. They are then removed. */
export function errorsFor(repo: Folder, files: Files) {
  const { status, stdout } = repo.stage(files).stagegate("check", "--format", "json");
  repo.git("reset", "-q", "--hard");
  expect(status, stdout).toBe(1);
  const findings: { level: string; check: string; path?: string; line?: number }[] =
    JSON.parse(stdout).findings;
  return findings
    .filter(({ level }) => level === "error")
    .map(({ check, path, line }) => `${check} ${path}:${line}`);
}
