// Installs the locked tools from npm and conda-forge into this folder, unless they are there already.
// vitest runs it before the tools suite.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const inFolder = (...names) => join(import.meta.dirname, ...names);
const run = (program, ...args) =>
  execFileSync(program, args, { cwd: inFolder(), stdio: ["ignore", "inherit", "inherit"] });

export default function installTools() {
  const lock = readFileSync(inFolder("package-lock.json"), "utf8");
  // `npm ci` refuses a lock file that lacks prek's builds for other systems; this keeps to it too.
  // With their scripts, the hook runners would install themselves in this repository.
  installOnce(inFolder("node_modules"), lock, () =>
    run(
      "npm",
      "install",
      "--no-save",
      "--ignore-scripts",
      "--no-audit",
      "--no-fund",
      "--loglevel=error",
    ),
  );

  // Without micromamba, the tests that need these programs skip themselves.
  if (spawnSync("micromamba", ["--version"]).error) return;
  const list = readFileSync(inFolder("conda-forge.txt"), "utf8");
  for (const [, name, version] of list.matchAll(/^([^#\s]\S*) (\S+)/gm)) {
    const folder = inFolder("node_modules", ".conda", name);
    const channel = ["--override-channels", "-c", "conda-forge"];
    installOnce(folder, version, () =>
      run("micromamba", "create", "-y", "-q", "-p", folder, ...channel, version),
    );
  }
}

function installOnce(folder, versions, install) {
  const record = join(folder, ".installed");
  if (existsSync(record) && readFileSync(record, "utf8") === versions) return;
  rmSync(folder, { recursive: true, force: true });
  install();
  writeFileSync(record, versions);
}
