// Where the project, its built program and the real git are.
import { execSync } from "node:child_process";
import { join } from "node:path";

export const projectRoot = join(import.meta.dirname, "..", "..");

export const cli = join(projectRoot, "dist", "cli.js");

export const realGit = execSync("command -v git", { encoding: "utf8" }).trim();
