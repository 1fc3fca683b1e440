// Formats the live list of tasks as lines for a terminal.
import type { FinalTaskState } from "../findings/progress.js";
import { plural } from "../text/units.js";
import { colourCode, visible, visibleInColour } from "../text/visible.js";
import type { Paint } from "./terminal.js";

export interface TaskRow {
  state: "waiting" | "running" | FinalTaskState;
  started?: number;
  ended?: number;
  tail?: () => string;
}

const maxOutputLines = 3;
const styles = {
  waiting: "dim",
  running: "yellow",
  passed: "green",
  failed: "red",
  skipped: "dim",
  cached: "green",
} as const;

/**
 * Returns at most `height` lines. If space is short, the tasks' output is dropped first, and then
 * the rows of finished tasks.
 */
export function taskListLines(rows: Map<string, TaskRow>, height: number, paint: Paint): string[] {
  const running = [...rows].filter(([, { state }]) => state === "running");
  const isCut = rows.size > height;
  const waiting = [...rows].filter(([, { state }]) => state === "waiting");
  const shown = isCut ? [...running, ...waiting].slice(0, Math.max(1, height - 1)) : [...rows];
  const outputLines = Math.min(
    maxOutputLines,
    Math.floor((height - shown.length - Number(isCut)) / running.length),
  );
  const width = Math.min(40, Math.max(...shown.map(([name]) => name.length)));
  const stateWidth = Math.max(7, ...shown.map(([, { state }]) => state.length));
  const lines = shown.flatMap(([name, { state, started, ended = Date.now(), tail }]) => {
    const time = started === undefined ? "" : `  ${formatElapsed(ended - started)}`;
    const output =
      state === "running" && outputLines > 0 ? lastLines(tail?.() ?? "", outputLines) : [];
    return [
      `  ${paint(styles[state], state.padEnd(stateWidth))}  ${visible(name).padEnd(width)}${paint("dim", time)}`,
      ...output.map((line) => `           ${paint("dim", "|")} ${line}`),
    ];
  });
  return isCut
    ? [...lines, paint("dim", `  ... and ${plural(rows.size - shown.length, "more task")}`)]
    : lines;
}

export function formatElapsed(milliseconds: number): string {
  const seconds = milliseconds / 1000;
  return seconds < 60
    ? `${seconds.toFixed(1)}s`
    : `${Math.floor(seconds / 60)}m ${Math.floor(seconds % 60)}s`;
}

function lastLines(text: string, count: number): string[] {
  return text
    .split("\n")
    .filter((line) =>
      line.split(colourCode).some((piece, index) => index % 2 === 0 && piece.trim() !== ""),
    )
    .slice(-count)
    .map((line) =>
      visibleInColour(
        line
          .slice(0, 1000)
          .replaceAll("\t", "  ")
          .replace(/\x1b[^m]*$/, ""),
      ),
    );
}
