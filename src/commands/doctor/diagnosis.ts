export interface Diagnosis {
  /** Only `fail` makes the exit code 1. */
  state: "ok" | "warn" | "fail";
  text: string;
  /** What mends it. */
  howToFix?: string;
}

export const ok = (text: string): Diagnosis => ({ state: "ok", text });
export const warn = (text: string, remedy?: string): Diagnosis => ({
  state: "warn",
  text,
  howToFix: remedy,
});
export const fail = (text: string, remedy?: string): Diagnosis => ({
  state: "fail",
  text,
  howToFix: remedy,
});
