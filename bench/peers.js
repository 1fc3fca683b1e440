// The peers are installed from npm for each run, and are no dependency of the package.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Each peer's own binary, without the Node launcher that npm puts in front of the native ones. */
export function installPeers(folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  // lint-staged 17 needs Node 22.
  const packages = ["@j178/prek", "lefthook", "lint-staged@16"];
  execFileSync(
    "npm",
    ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error", ...packages],
    { cwd: folder, stdio: ["ignore", "ignore", "inherit"] },
  );
  const modules = join(folder, "node_modules");
  const files = readdirSync(modules, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const find = (pattern) =>
    join(
      modules,
      files.find((path) => pattern.test(path)),
    );
  const named = (name, command) => ({
    name: `${name.replace("@j178/", "")} ${JSON.parse(readFileSync(join(modules, name, "package.json"), "utf8")).version}`,
    command,
  });
  return {
    prek: named("@j178/prek", [find(/^@j178\/prek-.*\/prek(\.exe)?$/), "run"]),
    lefthook: named("lefthook", [
      find(/^lefthook-.*\/lefthook(\.exe)?$/),
      "run",
      "pre-commit",
      "--no-auto-install",
    ]),
    lintStaged: named("lint-staged", [
      process.execPath,
      join(modules, "lint-staged/bin/lint-staged.js"),
    ]),
  };
}
