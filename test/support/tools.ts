// The other programs that *.tools.test.ts files drive. test/locked-tools/ lists them all.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { Folder } from "./folder.js";
import { projectRoot } from "./paths.js";

export const lockedTools = join(projectRoot, "test/locked-tools");
export const lockedModules = join(lockedTools, "node_modules");

/** A test that is skipped where the tool is missing. `.ci/run` installs them all, and skips none. */
export function testWith(tool: string) {
  const isInstalled =
    existsSync(join(lockedModules, ".conda", tool)) ||
    spawnSync("sh", ["-c", `command -v ${tool}`]).status === 0;
  return test.skipIf(!isInstalled && !process.env.TEST_EVERYTHING);
}

/** A PATH that starts with the programs of these tools, from package.json or conda-forge.txt. */
export function pathWith(...tools: string[]) {
  const folder = new Folder();
  for (const tool of tools)
    for (const [name, path] of Object.entries(programsOf(tool))) folder.link(name, path);
  return `${folder.root}:${process.env.PATH}`;
}

function programsOf(tool: string): Record<string, string> {
  const inModules = (...path: string[]) => join(lockedModules, ...path);
  const buildFor = (scope: string, name: string) =>
    inModules(
      scope,
      readdirSync(inModules(scope)).find((entry) => entry.startsWith(`${name}-`))!,
    );
  // The native programs themselves: their npm packages only add a start of Node to each call.
  if (tool === "prek") return { prek: join(buildFor("@j178", "prek"), "prek") };
  if (tool === "lefthook") return { lefthook: join(buildFor("", "lefthook"), "bin/lefthook") };
  if (tool === "bun") return { bun: join(buildFor("@oven", "bun"), "bin/bun") };

  if (readFileSync(join(lockedTools, "conda-forge.txt"), "utf8").includes(`\n${tool} `)) {
    const program = tool.replace(/-\d+$/, "");
    return { [program]: inModules(".conda", tool, "bin", program) };
  }
  const { name, bin } = JSON.parse(readFileSync(inModules(tool, "package.json"), "utf8"));
  const programs = typeof bin === "string" ? { [name.split("/").at(-1)]: bin } : bin;
  return Object.fromEntries(
    Object.entries<string>(programs).map(([program, path]) => [program, inModules(tool, path)]),
  );
}
