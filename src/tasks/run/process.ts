// Runs a shell script in its own process group, and makes sure that nothing it started outlives it.
import { spawn } from "node:child_process";
import { once as nextEvent } from "node:events";
import type { Duplex } from "node:stream";
import { shellCall } from "../../shell/spawn-arguments.js";
import { errorCode, errorMessage, present } from "../../system/errors.js";
import { killProcessGroup, killProcessTrees } from "../../system/process-tree.js";
import { encodeName } from "../../text/paths.js";
import type { OutputBuffer } from "../../text/output-buffer.js";
import type { Invocation } from "./command-line.js";

export interface ShellOptions {
  name: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  output: Pick<OutputBuffer, "add">;
  input?: string;
  /** When to kill the script, in milliseconds as from Date.now. */
  deadline?: number;
}

/** How a process ended. `hadJobs` says that it left background jobs, which were killed. */
export type ProcessExit =
  | { kind: "exited"; code: number; hadJobs: boolean }
  | { kind: "killed"; signal: string }
  | { kind: "timed out" }
  | { kind: "not started"; reason: string };

const hasGroups = process.platform !== "win32";
// How long to read on after the exit. A daemon that has left the group may hold the pipe open for
// ever.
const drainTime = 300;
// How long to wait for helper processes that end by themselves once their tool has.
const graceTime = 300;

// A task has its own process group, which signals to stagegate's group do not reach. So it gets a
// watcher that waits on a pipe: if stagegate dies, even by kill -9, the watcher kills the whole
// group. Writing a line to the pipe stops the watcher.
const watcher = "( (trap '' TERM; read -r _ <&3 || kill -KILL 0) >/dev/null 2>&1 & ); exec 3<&-; ";

const running = new Set<number>();
const endAll = (): void => killProcessTrees([...running]);

export function runShell(invocation: Invocation, options: ShellOptions): Promise<ProcessExit> {
  return run(invocation, options).catch((error: unknown) => {
    // spawn throws some errors, such as too long a command line, and does not emit them.
    if (!errorCode(error)) throw error;
    return { kind: "not started", reason: errorMessage(error) };
  });
}

async function run(
  { script, names }: Invocation,
  { name, cwd, env, output, input, deadline }: ShellOptions,
): Promise<ProcessExit> {
  const whole = `${hasGroups ? watcher : ""}exec 2>&1; ${script}`;
  const { file, args, options } = shellCall(["-c", whole, name, ...names]);
  // execa would add a tenth to the time of a commit with a quick task.
  const child = spawn(file, args, {
    ...options,
    ...{ cwd, env, detached: hasGroups },
    stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe", "pipe"],
  });
  const { pid } = child;
  if (pid === undefined) {
    const [error] = (await nextEvent(child, "error")) as [Error];
    return { kind: "not started", reason: error.message };
  }
  const [stdout, stderr] = [present(child.stdout ?? undefined), present(child.stderr ?? undefined)];
  for (const stream of [stdout, stderr]) stream.on("data", (chunk: Buffer) => output.add(chunk));
  // A task need not read its input.
  child.stdin?.on("error", () => undefined).end(encodeName(input ?? ""));

  let hasTimedOut = false;
  let exitedAt = 0;
  const timers: NodeJS.Timeout[] = [];
  if (deadline !== undefined) {
    timers.push(
      setTimeout(
        () => {
          hasTimedOut = true;
          killProcessTrees([pid]);
        },
        Math.max(0, deadline - Date.now()),
      ),
    );
  }
  // This must run before the other exit handlers, which release the checkout.
  if (running.size === 0) process.prependListener("exit", endAll);
  running.add(pid);
  child.once("exit", () => {
    timers.splice(0).forEach(clearTimeout);
    exitedAt = Date.now();
    const line = child.stdio[3] as Duplex;
    if (hasGroups)
      line
        .on("error", () => undefined)
        .end("\n")
        .resume();
    else line.destroy();
    timers.push(setTimeout(() => child.stdio.forEach((stream) => stream?.destroy()), drainTime));
  });

  await nextEvent(child, "close");
  timers.forEach(clearTimeout);
  const hadJobs = hasGroups && (await killProcessGroup(pid, exitedAt + graceTime - Date.now()));
  running.delete(pid);
  if (running.size === 0) process.off("exit", endAll);
  if (hasTimedOut) return { kind: "timed out" };
  const { exitCode, signalCode } = child;
  return exitCode === null
    ? { kind: "killed", signal: signalCode ?? "a signal" }
    : { kind: "exited", code: exitCode, hadJobs };
}
