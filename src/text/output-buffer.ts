// Collects a task's output in constant memory, by keeping only its start and its end.
import { formatSize } from "./units.js";

const keptAtEachEnd = 32 * 1024;
const shownLive = 8 * 1024;

export interface OutputBuffer {
  add(chunk: Buffer): void;
  /** All that was kept, with a note in the middle if anything was left out. */
  text(): string;
  /** The last few KB, to show while the task runs. */
  tail(): string;
}

export function createOutputBuffer(): OutputBuffer {
  let head = Buffer.alloc(0);
  let tail: Buffer = Buffer.alloc(0);
  let total = 0;
  return {
    add(chunk) {
      total += chunk.length;
      const headSpace = keptAtEachEnd - head.length;
      if (headSpace > 0) head = Buffer.concat([head, chunk.subarray(0, headSpace)]);
      const rest = chunk.subarray(Math.max(0, headSpace));
      tail = (rest.length < keptAtEachEnd ? Buffer.concat([tail, rest]) : rest).subarray(
        -keptAtEachEnd,
      );
    },
    tail: () =>
      Buffer.concat([tail.length < shownLive ? head : Buffer.of(), tail])
        .subarray(-shownLive)
        .toString(),
    text() {
      const lost = total - head.length - tail.length;
      if (lost === 0) return Buffer.concat([head, tail]).toString();
      // A word that was cut in half is dropped: it could be half a secret, which masking would not
      // recognise.
      const start = head.toString().replace(/(?<=\s)\S{1,2000}$/, "");
      const end = tail.toString().replace(/^\S{1,2000}/, "");
      return `${start}\n... ${formatSize(lost)} left out ...\n${end}`;
    },
  };
}
