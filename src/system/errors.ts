/** A reason why nothing could be judged. The message names the cause, the hint the way out. */
export class StagegateError extends Error {
  override name = "StagegateError";

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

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

/** For values that the surrounding code guarantees, where the types cannot say so. */
export function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("an expected value is absent");
  return value;
}
