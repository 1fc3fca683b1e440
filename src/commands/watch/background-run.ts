// Starts background-main.ts as a child process of `stagegate watch`, and receives its messages.
import { fork } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../system/package-root.js";
import { cancelledCode, type Ending, type Message, type Step } from "./messages.js";

export interface BackgroundRequest {
  /** The digest of the tasks that may be run. */
  consent: string;
  hasColour: boolean;
  onStep: (step: Step) => void;
  signal: AbortSignal;
}

/**
 * Resolves to undefined if `signal` aborts the run. Only then can the process outlive the promise,
 * while it cleans up.
 */
export function startRehearsal({
  consent,
  hasColour,
  onStep,
  signal,
}: BackgroundRequest): Promise<Ending | undefined> {
  const child = fork(
    join(packageRoot(), "dist", "background-run.js"),
    [consent, hasColour ? "colour" : "plain"],
    {
      // Ctrl-Z must not suspend the child while it holds the lock on the private checkout.
      detached: process.platform !== "win32",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      execArgv: [],
    },
  );
  return new Promise((resolve) => {
    const fail = (reason: string): void =>
      resolve({
        kind: "failed",
        message: `the run broke off: ${reason}`,
        hint: "To see why, run: stagegate check",
      });
    const cancel = (): void => {
      if (child.connected) child.disconnect();
      resolve(undefined);
    };
    signal.addEventListener("abort", cancel, { once: true });
    child.on("message", (message: Message) => {
      if ("ending" in message) resolve(message.ending);
      else if (!signal.aborted) onStep(message.step);
    });
    child.on("error", (error) => fail(error.message));
    child.on("close", (code, name) => {
      signal.removeEventListener("abort", cancel);
      if (code === cancelledCode) resolve({ kind: "cancelled" });
      else fail(name ?? `exit code ${code}`);
    });
  });
}
