// Runs a command attached to stagegate's own terminal, without capturing its output.
import { execa } from "execa";
import { constants } from "node:os";
import { join } from "node:path";
import { taskEnvironment, type CommandLocation } from "../../checkout/environment.js";
import type { Task } from "../../policy/types.js";
import { shellCall } from "../../shell/spawn-arguments.js";
import { killProcessTrees } from "../../system/process-tree.js";
import { argumentVariables, buildInvocations, type CommandLine } from "./command-line.js";

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface AttachedCommand extends CommandLine {
  task: Pick<Task, "run" | "cwd" | "env" | "timeout">;
  /** Text for the command's stdin, in place of stagegate's own stdin. */
  input?: string;
}

/**
 * Runs a command with stagegate's stdin, stdout and stderr, and returns its exit code as a shell
 * would.
 */
export async function runAttached(line: AttachedCommand, site: CommandLocation): Promise<number> {
  const options = {
    cwd: join(site.folder, line.task.cwd),
    env: taskEnvironment(site, line.task, argumentVariables(line.args)),
    extendEnv: false,
    stdin: line.input === undefined ? "inherit" : new Uint8Array(Buffer.from(line.input)),
    stdout: "inherit",
    stderr: "inherit",
    // Signals are passed on below.
    cleanup: false,
    reject: false,
  } as const;
  let firstFailure = 0;
  for (const { script, names } of buildInvocations(line)) {
    const call = shellCall(["-c", script, "stagegate", ...names]);
    const child = execa(call.file, call.args, { ...options, ...call.options });
    // The terminal sends Ctrl-C to the command itself, and a shell or a debugger keeps running
    // after it.
    const restore = divertSignals((signal) => signal === "SIGINT" || child.kill(signal));
    const timer =
      line.task.timeout &&
      setTimeout(() => child.pid && killProcessTrees([child.pid]), line.task.timeout);
    const { exitCode, signal, cause } = await child.finally(restore);
    if (exitCode === undefined && !signal) throw cause;
    const code = exitCode ?? 128 + (signal ? constants.signals[signal] : 0);
    clearTimeout(timer);
    firstFailure ||= code;
    if (code >= 126) break;
  }
  return firstFailure;
}

function divertSignals(handle: (signal: NodeJS.Signals) => void): () => void {
  const earlier = signals.map((signal) => ({ signal, listeners: process.listeners(signal) }));
  for (const { signal, listeners } of earlier) {
    process.on(signal, handle);
    for (const listener of listeners) process.off(signal, listener);
  }
  return () => {
    for (const { signal, listeners } of earlier) {
      for (const listener of listeners) process.on(signal, listener);
      process.off(signal, handle);
    }
  };
}
