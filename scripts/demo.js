// The main job in a scratch repository: a blocked commit, the suggestion, a passing commit.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const cli = join(import.meta.dirname, "..", "dist", "cli.js");
const folder = mkdtempSync(join(tmpdir(), "stagegate-demo-"));
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"))),
  GIT_CONFIG_GLOBAL: join(folder, ".git", "demo-config"),
  GIT_CONFIG_NOSYSTEM: "1",
};

function run(line, expected = 0) {
  console.log(`\n$ ${line}`);
  const [program, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
  const command = program === "stagegate" ? [process.execPath, [cli, ...args]] : [program, args];
  const { status } = spawnSync(...command, { cwd: folder, env, stdio: ["ignore", 1, 1] });
  if (status !== expected) throw new Error(`"${line}" exited with ${status}, not ${expected}`);
}

function save(name, content, comment) {
  console.log(`\n# ${comment}`);
  writeFileSync(join(folder, name), content);
}

try {
  run("git init -q -b main");
  writeFileSync(env.GIT_CONFIG_GLOBAL, "[user]\nname = Demo\nemail = demo@example.invalid\n");
  run("stagegate init");
  save("results.bin", Buffer.alloc(2 * 1024 * 1024), "results.bin is 2 MB");
  save("app.js", "const answer = 42;  \n", "app.js has trailing spaces");
  run("git add .");
  save("app.js", "const answer = 42;\n", "app.js is fixed in the editor, but not staged again");
  run('git commit -m "Add the app"', 1);
  run("git add -- :/app.js");
  run("git rm --cached -f -- :/results.bin");
  run('git commit -m "Add the app"');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
