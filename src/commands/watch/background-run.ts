// Starts background-main.ts as a child process of `stagegate watch`, and receives its messages.
import { fork } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../system/package-root.js";
import {
  cancelledExitCode,
  type BackgroundResult,
  type BackgroundMessage,
  type BackgroundEvent,
} from "./messages.js";

export interface BackgroundRequest {
  /** The digest of the tasks that may be run. */
  approvedDigest: string;
  onEvent: (event: BackgroundEvent) => void;
  signal: AbortSignal;
}

/**
 * Resolves to undefined if `signal` aborts the run. Only then can the process outlive the promise,
 * while it cleans up.
 */
export function startBackgroundRun({
  approvedDigest,
  onEvent,
  signal,
}: BackgroundRequest): Promise<BackgroundResult | undefined> {
  const child = fork(join(packageRoot(), "dist", "background-run.js"), [approvedDigest], {
    // Ctrl-Z must not suspend the child while it holds the lock on the private checkout.
    detached: process.platform !== "win32",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    execArgv: [],
  });
  return new Promise((resolve) => {
    const fail = (reason: string): void =>
      resolve({
        kind: "failed",
        message: `the background run ended unexpectedly: ${reason}`,
        hint: "To see why, run: stagegate check",
      });
    const cancel = (): void => {
      if (child.connected) child.disconnect();
      resolve(undefined);
    };
    signal.addEventListener("abort", cancel, { once: true });
    child.on("message", (message: BackgroundMessage) => {
      if ("ending" in message) resolve(message.ending);
      else if (!signal.aborted) onEvent(message.step);
    });
    child.on("error", (error) => fail(error.message));
    child.on("close", (code, name) => {
      signal.removeEventListener("abort", cancel);
      if (code === cancelledExitCode) resolve({ kind: "cancelled" });
      else fail(name ?? `exit code ${code}`);
    });
  });
}
