// A temporary folder, and the commands that tests run in it.
import { spawn, spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { check, type CheckOptions } from "../../src/index.js";
import { encodeName } from "../../src/text/paths.js";
import { cli, realGit } from "./paths.js";
import { addHookCode } from "./prepared.js";

export type Files = Record<string, string | Buffer>;

type Variables = Record<string, string | undefined>;

export function temporaryFolder() {
  return mkdtempSync(join(tmpdir(), "case-"));
}

/** A folder, usually a repository, and the things that a person does in one. */
export class Folder {
  env: Variables = {};

  constructor(readonly root = temporaryFolder()) {}

  at(path: string) {
    return Object.assign(new Folder(this.path(path)), { env: this.env });
  }

  with(env: Variables) {
    return Object.assign(new Folder(this.root), { env: { ...this.env, ...env } });
  }

  path(path: string) {
    return join(this.root, path);
  }

  run(command: string, args: string[], input?: string | Buffer) {
    const env = { ...process.env, ...this.env };
    const result = spawnSync(command, args, {
      cwd: this.root,
      env,
      input,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    if (result.error) throw result.error;
    const { status, stdout, stderr } = result;
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** Starts a command in a process group of its own, as a terminal would. */
  start(command: string, args: string[]) {
    const child = spawn(command, args, {
      cwd: this.root,
      env: { ...process.env, ...this.env },
      detached: true,
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => (output += chunk));
    return {
      ended: new Promise<{ status: number | null; output: string }>((resolve) =>
        child.on("close", (status) => resolve({ status, output })),
      ),
      output: () => output,
      signal(name: NodeJS.Signals) {
        if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, name);
      },
    };
  }

  must(command: string, args: string[], input?: string | Buffer) {
    const { status, stdout, output } = this.run(command, args, input);
    if (status !== 0)
      throw new Error(`${command} ${args.join(" ")} exited with ${status}:\n${output}`);
    return stdout.trimEnd();
  }

  git(...args: string[]) {
    return this.must(realGit, args);
  }

  tryGit(...args: string[]) {
    return this.run(realGit, args);
  }

  sh(script: string) {
    return this.must("/bin/sh", ["-ec", script]);
  }

  stagegate(...args: string[]) {
    return this.run(process.execPath, [cli, ...args]);
  }

  install(...args: string[]) {
    this.must(process.execPath, [cli, "install", ...args]);
    if (this.has(".git/stagegate")) addHookCode(this.root);
    return this;
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(encodeName(dirname(this.path(path))), { recursive: true });
      writeFileSync(encodeName(this.path(path)), content);
    }
    return this;
  }

  script(path: string, body: string) {
    this.write({ [path]: body.startsWith("#!") ? body : `#!/bin/sh\n${body}\n` });
    chmodSync(this.path(path), 0o755);
    return this;
  }

  link(path: string, target: string) {
    mkdirSync(dirname(this.path(path)), { recursive: true });
    symlinkSync(target, this.path(path));
    return this;
  }

  read(path: string) {
    return this.bytes(path).toString();
  }

  bytes(path: string) {
    return readFileSync(encodeName(this.path(path)));
  }

  has(path: string) {
    return existsSync(this.path(path));
  }

  /** The exact content of `:path` or `HEAD:path`. */
  blob(name: string) {
    return this.run(realGit, ["cat-file", "blob", name]).stdout;
  }

  stage(files: Files) {
    this.write(files);
    const names = encodeName(Object.keys(files).join("\0"));
    this.must(
      realGit,
      ["--literal-pathspecs", "add", "-f", "--pathspec-from-file=-", "--pathspec-file-nul"],
      names,
    );
    return this;
  }

  /** For a test of exact bytes, which Git for Windows would convert by default. */
  unconverted() {
    this.git("config", "core.autocrlf", "false");
    return this;
  }

  policy(text: string) {
    return this.stage({ ".stagegate.yaml": `${text.trimEnd()}\n` });
  }

  /** Makes history without asking any hook. */
  seed(files?: Files, message = "Seed") {
    if (files && Object.keys(files).length > 0) this.stage(files);
    this.git("commit", "-q", "--no-verify", "--allow-empty", "-m", message);
    return this;
  }

  /** A real commit, through the installed hooks. */
  commit(...args: string[]) {
    return this.tryGit("commit", "-q", "-m", "Change", ...args);
  }

  report(options: CheckOptions = {}) {
    return check({ cwd: this.root, ...options });
  }

  /** Each finding as `check path:line`, marked when it is only a warning. */
  async findings(options: CheckOptions = {}) {
    return (await this.report(options)).findings.map(
      ({ check, level, path, line }) =>
        `${level === "warn" ? "(warn) " : ""}${check}${path ? ` ${path}` : ""}${line ? `:${line}` : ""}`,
    );
  }

  /** Runs the commands that a report lists under a title, as a person would paste them. */
  paste(output: string, title: string) {
    const commands = output.split(`\n${title}`)[1]?.split("\n\n")[0].split("\n").slice(1);
    if (!commands) throw new Error(`no "${title}" in:\n${output}`);
    this.must("bash", ["-ec", commands.join("\n")]);
    return this;
  }

  /** Counts the git processes of a command, through git's own trace. */
  gitCalls(work: (folder: Folder) => void) {
    const log = join(temporaryFolder(), "trace");
    work(this.with({ GIT_TRACE: log }));
    return [...readFileSync(log, "latin1").matchAll(/trace: built-in: git (.*)/g)].map(
      (match) => match[1],
    );
  }
}
