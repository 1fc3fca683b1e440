// Runs once before all tests: builds the bundles that users get, and makes what prepared.ts copies.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isolatedEnvironment } from "./environment.js";
import { Folder } from "./folder.js";
import { projectRoot } from "./paths.js";

export default function setUp() {
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: projectRoot, stdio: "inherit" });
  const top = realpathSync(mkdtempSync(join(folderInMemory() ?? tmpdir(), "stagegate-test-")));
  const remove = () => rmSync(top, { recursive: true, force: true, maxRetries: 3 });
  try {
    prepare(new Folder(top).with(isolatedEnvironment(top)));
  } catch (error) {
    remove();
    throw error;
  }
  // The workers inherit it.
  process.env.TEST_RUN_FOLDER = top;
  return remove;
}

/** Linux's /dev/shm saves a sixth of the time, but a container's is small and runs no programs. */
function folderInMemory() {
  if (process.platform !== "linux" || process.env.TMPDIR) return undefined;
  const mounts = readFileSync("/proc/mounts", "utf8");
  const options = /^\S+ \/dev\/shm tmpfs (\S+)(?![^]* \/dev\/shm )/m.exec(mounts)?.[1];
  if (!options?.startsWith("rw") || options.includes("noexec")) return undefined;
  const { bavail, bsize } = statfsSync("/dev/shm");
  return bavail * bsize > 4 * 2 ** 30 ? "/dev/shm" : undefined;
}

function prepare(top: Folder) {
  mkdirSync(top.path("home/.cache"), { mode: 0o700 });
  for (const name of ["empty", "installed", "used"]) top.git("init", "-q", "--template=", name);
  top.at("installed").stagegate("install");
  fillCodeCaches(top.at("used"));
}

/** Takes the hook and the commands along their usual paths, so that no test has to compile those. */
function fillCodeCaches(repo: Folder) {
  repo.policy(`extends: recommended
push: true
checks: { trailing-whitespace: { fix: true }, commit-message: {} }
tasks:
  format: { run: "echo more >> a.txt", files: a.txt, fix: true }
  lint: { run: "echo a.txt:1: old; false", format: lines, existing: warn, cache: true }
  in-place: { run: "true", in: worktree }
  event: { run: "true", hook: post-commit }`);
  repo.seed({ "a.txt": "a\n" }).stagegate("install");
  repo.stage({ "a.txt": "a\nb \n", "a.json": "{}\n", "a.yaml": "a: 1\n" }).stagegate("check");
  for (const command of ["status", "doctor", "audit", "init"]) repo.stagegate(command);
  // A hook's cache holds what its first run compiled, so that run must not find results to reuse.
  repo.stage({ "b.txt": "b\n" }).commit();
  repo.git("init", "-q", "--bare", "--template=", "../remote");
  repo.tryGit("push", "../remote", "HEAD");
  repo.stage({ "c.txt": "c \n" }).stagegate("fix");
  repo.stagegate("ignore", "build/");
  repo.write({
    ".husky/pre-commit": "npm test\n",
    "lint-staged.config.js": "export default {};\n",
  });
  repo.stagegate("migrate", "--replace", "--dry-run");
}
