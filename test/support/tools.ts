import { spawnSync } from "node:child_process";
import { test } from "vitest";

type Tool =
  | "black"
  | "cargo"
  | "clang-format"
  | "composer"
  | "git-crypt"
  | "gofmt"
  | "mypy"
  | "pipenv"
  | "poetry"
  | "ruff"
  | "rustfmt"
  | "shellcheck"
  | "tmux"
  | "git-filter-repo"
  | "git-lfs"
  | "pre-commit"
  | "python3";

/** A test that is skipped where the tool is missing. `.ci/run` installs them all, and skips none. */
export function testWith(tool: Tool) {
  const isInstalled = spawnSync("sh", ["-c", `command -v ${tool}`]).status === 0;
  return test.skipIf(!isInstalled && !process.env.TEST_EVERYTHING);
}
