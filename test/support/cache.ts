// Tells whether a task's result was taken from the cache.
import { expect } from "vitest";
import type { Folder } from "./folder.js";

/** Whether the second of two runs was cached. */
export function isCached(repo: Folder, between: () => Folder | void) {
  expect(repo.stagegate("check").status).toBe(0);
  const { stdout } = (between() ?? repo).stagegate("check", "--format", "json");
  return JSON.parse(stdout).summary.remembered !== undefined;
}
