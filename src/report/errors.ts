// Turns thrown errors and signals into a message on stderr and an exit code.
import { errorCode, errorMessage, Interrupted, StagegateError } from "../system/errors.js";
import { withProgramName } from "../system/program-name.js";
import { visibleLines } from "../text/visible.js";
import { isTerminal, painter, stderr, wrap, write, writeLines, type Paint } from "./terminal.js";

export const exitCodes = { passed: 0, blocked: 1, couldNotCheck: 2, interrupted: 130 } as const;

const systemHints: Record<string, string> = {
  ENOSPC: "The disk is full. Free some space, then try again.",
  EDQUOT: "The disk quota is used up. Free some space, then try again.",
  EROFS: "The file system is read-only. Make it writable, then try again.",
  EACCES: "Check the permissions of that path, then try again.",
  EPERM: "Check the permissions of that path, then try again.",
};

let blockedAction: string | undefined;

/** From now on, an error also says that it blocks this action, such as "commit". */
export function setBlockedAction(action: string): void {
  blockedAction = action;
}

/** Runs a command or a hook. This is the one place where errors become exit codes. */
export async function runToExit(work: () => Promise<number>): Promise<void> {
  // If the event loop empties before `work` ends, nothing was checked, so the exit code must not be
  // 0.
  process.exitCode = exitCodes.couldNotCheck;
  process.on("uncaughtException", (error) => process.exit(reportFailure(error)));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    // Exit handlers end the tasks and remove the temporary files.
    process.on(signal, () => process.exit(reportFailure(new Interrupted())));
  }
  process.exitCode = await work().catch((error: unknown) => {
    const code = reportFailure(error);
    // Other work may still be running and would keep the process alive. The delay gives a Windows
    // console time to print.
    setTimeout(() => process.exit(code), 200).unref();
    return code;
  });
}

function reportFailure(error: unknown): number {
  const isInterrupted = error instanceof Interrupted;
  const [message, hint] = isInterrupted ? ["interrupted"] : describeError(error);
  const prefix = blockedAction && !isInterrupted ? `${blockedAction} blocked: ` : "";
  try {
    // Erase the ^C that the terminal has echoed on this line.
    if (isInterrupted && isTerminal(stderr)) write(stderr, "\r\x1b[K");
    writeLines(stderr, [
      ...errorLines(painter(stderr), prefix + message, hint),
      ...(process.env.STAGEGATE_DEBUG && error instanceof Error ? [error.stack ?? ""] : []),
    ]);
  } catch {
    // If stderr is broken too, only the exit code can report the failure.
  }
  return isInterrupted ? exitCodes.interrupted : exitCodes.couldNotCheck;
}

export function errorLines(paint: Paint, message: string, hint?: string): string[] {
  return [
    `${paint("red", "stagegate:")} ${visibleLines(message)}`,
    ...(hint?.split("\n").flatMap((line) => wrap(visibleLines(withProgramName(line)), "  ")) ?? []),
  ];
}

export function describeError(error: unknown): [message: string, hint?: string] {
  if (error instanceof StagegateError) return [error.message, error.hint];
  const code = errorCode(error) ?? "";
  if (/^E[A-Z]+$/.test(code)) {
    return [
      errorMessage(error),
      systemHints[code] ?? "Fix what the system reports, then try again.",
    ];
  }
  return [
    `internal error: ${errorMessage(error)}`,
    "This is a bug in stagegate; STAGEGATE_DEBUG=1 shows where. To commit unchecked, set STAGEGATE=0.",
  ];
}
