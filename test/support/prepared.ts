// Copies what global-setup.ts has made once, in place of starting git or stagegate for each test.
// Compiled code is large, so it is hard-linked: a test may replace it, but never write into it.
import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";

export const preparedPath = (path: string) => join(process.env.TEST_RUN_FOLDER!, path);

/** A repository without commits: as `git init` left it, or after `stagegate install`. */
export function copyRepository(name: "empty" | "installed", root: string) {
  copyTree(preparedPath(name), root, copyFileSync);
}

/** Gives a cache folder the command line's compiled code. */
export function addCommandCode(cache: string) {
  const code = preparedPath("home/.cache/stagegate/code");
  if (existsSync(code)) copyTree(code, join(cache, "stagegate/code"), linkSync);
}

/** Gives a repository the hook's compiled code. */
export function addHookCode(root: string) {
  const [from, to] = [preparedPath("used"), root].map((at) => join(at, ".git/stagegate"));
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from))
    if (name.startsWith("code-") && !existsSync(join(to, name)))
      linkSync(join(from, name), join(to, name));
}

function copyTree(from: string, to: string, copyFile: (from: string, to: string) => void) {
  mkdirSync(to, { recursive: true, mode: 0o700 });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) copyTree(source, target, copyFile);
    else copyFile(source, target);
  }
}
