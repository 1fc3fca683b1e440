// The error types that end a run, and helpers for reading an unknown error.

/**
 * A reason why nothing could be checked. The message names the cause, and the hint says what to do.
 */
export class StagegateError extends Error {
  override name = "StagegateError";

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** The run was stopped by a signal, such as Ctrl-C. */
export class Interrupted extends Error {
  override name = "Interrupted";
}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Asserts that a value is defined, where the surrounding code guarantees it but the types cannot.
 */
export function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("an expected value is absent");
  return value;
}
