// Starts git processes, collects their output and turns their failures into errors.
import type { ChildProcess, ChildProcessWithoutNullStreams } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { errorCode, errorMessage, StagegateError } from "../system/errors.js";
import { decodeName, encodeName } from "../text/paths.js";

// Loaded on first use, as loading takes a tenth of the time of a commit that needs only prefetched
// answers.
const childProcess = (): typeof import("node:child_process") =>
  process.getBuiltinModule("node:child_process");

/** Where git runs, and with which variables. */
export interface GitContext {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export interface GitOptions {
  input?: string | Buffer;
  /** Settings for this call, each as `key=value`. */
  config?: string[];
  /** Exit codes, besides 0, that are not failures. */
  allow?: number[];
  onStderr?: (text: string) => void;
}

export class GitError extends StagegateError {
  constructor(
    command: string,
    readonly stderr: string,
  ) {
    super(
      `git ${command} failed: ${stderr}`,
      "Nothing was checked. Fix what git reports, then try again.",
    );
  }
}

export async function git(
  context: GitContext,
  args: string[],
  options: GitOptions = {},
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  await streamGit(context, args, options, (chunk) => chunks.push(chunk));
  return Buffer.concat(chunks);
}

export async function gitText(
  context: GitContext,
  args: string[],
  options: GitOptions = {},
): Promise<string> {
  return asText(await git(context, args, options));
}

/** Decodes git's output and drops the final newline. */
export function asText(output: Buffer): string {
  return decodeName(output).replace(/\n$/, "");
}

export async function gitLines(
  context: GitContext,
  args: string[],
  options: GitOptions = {},
): Promise<string[]> {
  return (await gitText(context, args, options)).split("\n").filter(Boolean);
}

export function streamGit(
  context: GitContext,
  args: string[],
  options: GitOptions,
  onOutput: (chunk: Buffer) => void,
): Promise<void> {
  const { child, finished } = startGit(context, args, options, onOutput);
  child.stdin.end(typeof options.input === "string" ? encodeName(options.input) : options.input);
  return finished;
}

export interface RunningGit {
  child: ChildProcessWithoutNullStreams;
  finished: Promise<void>;
}

/** Starts git with its stdin left open. If `onOutput` throws, git is killed. */
export function startGit(
  context: GitContext,
  args: string[],
  options: GitOptions,
  onOutput: (chunk: Buffer) => void,
): RunningGit {
  const child = childProcess().spawn("git", gitArguments(args, options.config), {
    cwd: context.cwd,
    env: context.env,
  });
  return { child, finished: waitForExit(child, args, options, onOutput) };
}

/**
 * Runs git in a process group of its own, out of reach of Ctrl-C, with its input in a file. If
 * killed halfway, git would leave its lock behind, and with its input cut short it would do half
 * the job.
 */
export function gitDetached(
  context: GitContext,
  args: string[],
  options: GitOptions & { inputFile?: string } = {},
): Promise<void> {
  const input = options.inputFile === undefined ? "ignore" : openSync(options.inputFile, "r");
  const child = childProcess().spawn("git", gitArguments(args, options.config), {
    cwd: context.cwd,
    env: context.env,
    stdio: [input, "ignore", "pipe"],
    detached: process.platform !== "win32",
  });
  if (input !== "ignore") closeSync(input);
  return waitForExit(child, args, options, () => undefined);
}

function waitForExit(
  child: ChildProcess,
  args: string[],
  options: GitOptions,
  onOutput: (chunk: Buffer) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let stderr = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      stderr = (stderr + chunk.toString()).slice(-2000);
      options.onStderr?.(stderr);
    });
    child.stdout?.on("data", (chunk: Buffer) => {
      try {
        onOutput(chunk);
      } catch (error) {
        child.stdout?.destroy();
        child.kill();
        reject(error instanceof Error ? error : new Error(String(error)));
      }
    });
    // If git stops reading, it has failed or finished, and its exit status tells which.
    child.stdin?.on("error", () => undefined);
    child.on("error", (error) => reject(spawnError(error)));
    child.on("close", (code, signal) => {
      if (code === 0 || (code !== null && options.allow?.includes(code))) return resolve();
      // Drop progress lines, which end in CR.
      const errorText = stderr.replace(/^[^\n]*\r(?!\n)/gm, "").trim();
      reject(new GitError(args[0] ?? "", errorText || `ended with ${signal ?? code}`));
    });
  });
}

/** The full argument list for a git call, with `config` applied and replace refs turned off. */
export function gitArguments(args: string[], config: string[] = []): string[] {
  // Replace refs swap trees and blobs. In git 2.39 the setting beats the option, so both are given.
  const settings = ["core.useReplaceRefs=false", ...config];
  return ["--no-replace-objects", ...settings.flatMap((setting) => ["-c", setting]), ...args];
}

export function withVariables(context: GitContext, variables: NodeJS.ProcessEnv): GitContext {
  return { cwd: context.cwd, env: { ...context.env, ...variables } };
}

/** Input for `-z --stdin`. */
export function nulTerminated(records: string[]): string {
  return records.map((record) => `${record}\0`).join("");
}

/** The fields of `-z` output. */
export function splitFields(output: Buffer): string[] {
  const fields = decodeName(output).split("\0");
  if (fields.pop() !== "") throw unexpectedOutput("a list of names");
  return fields;
}

export function unexpectedOutput(what: string): StagegateError {
  return new StagegateError(
    `git's output is cut short or garbled: expected ${what}`,
    "Nothing was checked. Try again. If the error repeats, run git fsck.",
  );
}

export class GitMissing extends StagegateError {}

function spawnError(error: Error): StagegateError {
  return errorCode(error) === "ENOENT"
    ? new GitMissing("git was not found", "Install git 2.39 or later and put it on PATH.")
    : new StagegateError(`git could not be started: ${errorMessage(error)}`);
}

/** Returns undefined if git fails. Use it for work whose failure only costs time. */
export async function unlessGitFails<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}
