import { execa } from "execa";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { endTrees } from "../system/process-tree.js";
import { encodeName } from "../text/names.js";
import type { Invocation } from "./command-line.js";
import type { Output } from "./output.js";

export interface ShellOptions {
  name: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  output: Output;
  input?: string;
  /** A time as from Date.now. */
  deadline?: number;
}

export type Ending =
  | { kind: "exited"; code: number }
  | { kind: "killed"; signal: string }
  | { kind: "timed out" }
  | { kind: "not started"; reason: string };

const hasGroups = process.platform !== "win32";
// A daemon that has left the group may hold the pipe open for ever.
const drainTime = 300;

// A task has its own process group, out of reach of any signal to ours. So it gets a watcher that
// waits on a pipe: when we close that, or die even by kill -9, the watcher ends the whole group.
const watcher = "( (trap '' TERM; read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 & ); exec 3<&-; ";

const running = new Set<number>();
const endAll = (): void => endTrees([...running]);

export async function runShell(
  { script, names }: Invocation,
  { name, cwd, env, output, input, deadline }: ShellOptions,
): Promise<Ending> {
  const line = `${hasGroups ? watcher : ""}exec 2>&1; ${script}`;
  const child = execa(shellPath(), ["-c", line, name, ...names], {
    ...{
      cwd,
      env,
      extendEnv: false,
      detached: hasGroups,
      cleanup: false,
      reject: false,
      buffer: false,
    },
    stdio: [
      input === undefined ? "ignore" : new Uint8Array(encodeName(input)),
      "pipe",
      "pipe",
      "pipe",
    ],
  });
  const { pid, stdout, stderr } = child;
  if (pid === undefined)
    return { kind: "not started", reason: (await child).originalMessage ?? "" };
  for (const stream of [stdout, stderr]) stream.on("data", (chunk: Buffer) => output.add(chunk));

  let isLate = false;
  const timers: NodeJS.Timeout[] = [];
  if (deadline !== undefined) {
    timers.push(
      setTimeout(
        () => {
          isLate = true;
          endTrees([pid]);
        },
        Math.max(0, deadline - Date.now()),
      ),
    );
  }
  // Before the other exit handlers, which release the checkout.
  if (running.size === 0) process.prependListener("exit", endAll);
  running.add(pid);
  child.once("exit", () => {
    timers.splice(0).forEach(clearTimeout);
    running.delete(pid);
    if (running.size === 0) process.off("exit", endAll);
    child.stdio[3].destroy();
    timers.push(
      setTimeout(() => [stdout, stderr].forEach((stream) => stream.destroy()), drainTime),
    );
  });

  await child;
  timers.forEach(clearTimeout);
  if (isLate) return { kind: "timed out" };
  const { exitCode, signalCode } = child;
  return exitCode === null
    ? { kind: "killed", signal: signalCode ?? "a signal" }
    : { kind: "exited", code: exitCode };
}

/** On Windows it is Git's sh, which is on PATH under a hook, and beside git.exe otherwise. */
function shellPath(): string {
  if (hasGroups) return "/bin/sh";
  const folders = (process.env.PATH ?? "").split(delimiter);
  const besideGit = folders
    .filter((folder) => existsSync(join(folder, "git.exe")))
    .flatMap((folder) => [join(folder, "..", "bin"), join(folder, "..", "..", "bin")]);
  return (
    [...besideGit, ...folders].map((folder) => join(folder, "sh.exe")).find(existsSync) ?? "sh"
  );
}
