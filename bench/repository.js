import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const cli = join(import.meta.dirname, "..", "dist", "cli.js");
export const top = mkdtempSync(join(tmpdir(), "stagegate-bench-"));
process.on("exit", () => rmSync(top, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

// Extra certificates add about 40 ms to every start of Node.
const foreign = /^(GIT_|XDG_|npm_|STAGEGATE|SKIP$|CI$|NODE_EXTRA_CA_CERTS|NODE_OPTIONS)/;
export const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name))),
  HOME: join(top, "home"),
  GIT_CONFIG_NOSYSTEM: "1",
};
mkdirSync(env.HOME);
writeFileSync(
  join(env.HOME, ".gitconfig"),
  "[user]\nname = Bench\nemail = bench@example.invalid\n[gc]\nauto = 0\n[maintenance]\nauto = false\n[init]\ndefaultBranch = main\n",
);

const words =
  "const let return function value index if else for while => = + ( ) { } name item result await import from".split(
    " ",
  );
let seed = 1;

/** Text like source code, never the same twice, and the same sequence on every run. */
export function sourceText(bytes) {
  let text = "";
  while (text.length < bytes) {
    text += "  ";
    for (let count = 0; count < 8; count++) {
      seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
      text += `${words[(seed >>> 16) % words.length]} `;
    }
    text += `${seed};\n`;
  }
  return text;
}

/** 50 files to a folder, two levels deep. */
export const pathOf = (index) =>
  `src/${Math.floor(index / 2500)}/${Math.floor(index / 50) % 50}/file${index}.js`;

export function createRepository() {
  const root = mkdtempSync(join(top, "repository-"));
  const run = (program, args, input) =>
    execFileSync(program, args, { cwd: root, env, input, maxBuffer: 1 << 30 });
  const repository = {
    root,
    git: (...args) => run("git", args),
    feedGit: (input, ...args) => run("git", args, input),
    stagegate: (...args) => run(process.execPath, [cli, ...args]),
    write(files) {
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), content);
      }
    },
    writeSources(count, bytes) {
      for (let index = 0; index < count; index++)
        repository.write({ [pathOf(index)]: sourceText(bytes) });
    },
    commit(files = {}) {
      repository.write(files);
      repository.git("add", ".");
      repository.git("commit", "-q", "--no-verify", "--allow-empty", "-m", "Change");
    },
  };
  repository.git("init", "-q");
  return repository;
}
