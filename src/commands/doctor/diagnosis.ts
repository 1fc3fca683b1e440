// One entry in the output of `stagegate doctor`, and a constructor for each of its states.

export interface Diagnosis {
  /** Only `fail` makes the exit code 1. */
  state: "ok" | "warn" | "fail";
  text: string;
  /** Sentences or commands that fix the problem, one per line. */
  howToFix?: string;
  /** What a task printed. */
  output?: string[];
}

export const ok = (text: string): Diagnosis => ({ state: "ok", text });
export const warn = (text: string, howToFix?: string): Diagnosis => ({
  state: "warn",
  text,
  howToFix,
});
export const fail = (text: string, howToFix?: string): Diagnosis => ({
  state: "fail",
  text,
  howToFix,
});
