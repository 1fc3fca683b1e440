// Runs tasks, and matches their results.
import { expect } from "vitest";
import { Folder } from "./folder.js";
import { guarded } from "./repository.js";

/** What a shell line prints in the checkout of what is staged. */
export function seen(repo: Folder, run: string, rest = {}) {
  const policy = new Folder().write({
    "p.yaml": JSON.stringify({ tasks: { look: `${run}; exit 1` }, ...rest }),
  });
  const { stdout, stderr } = repo.stagegate(
    "check",
    "--format",
    "json",
    "--config",
    policy.path("p.yaml"),
  );
  expect(stderr.replace(/^stagegate: .* \.\.\.\n/gm, "")).toBe("");
  return JSON.parse(stdout).findings[0].output;
}

/** Tasks write what they saw to $OUT, a folder outside both trees. */
export function withTasks(tasks: Record<string, unknown>, files = {}, rest = {}) {
  const out = new Folder();
  return { out, repo: guarded(JSON.stringify({ tasks, ...rest }), files).with({ OUT: out.root }) };
}

export const blockedBy = (text: string | RegExp) => ({
  status: 1,
  stderr: expect.stringMatching(text),
});
export const passed = { status: 0, stderr: expect.stringContaining("stagegate: passed") };

/** A report's prose, without the breaks that fit it to 80 columns. */
export const unwrapped = (text: string) => text.replace(/\n +/g, " ");
