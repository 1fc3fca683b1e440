import type { Progress } from "../findings/progress.js";
import { once } from "../system/collections.js";
import { visible } from "../text/visible.js";
import { isTerminal, stderr, write } from "./terminal.js";

// Anything quicker needs no word.
const quietOnTerminal = 400;
const quietInLog = 2000;
const frameTime = 100;

/** Shows progress on stderr while `work` runs: one live line on a terminal, plain lines elsewhere. */
export async function withProgress<Result>(
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  const isLive = once(() => isTerminal(stderr));
  const steps = new Set<{ label: string; since: number; isLogged: boolean }>();
  let describe: (() => string) | undefined;
  let nextFrame = Date.now() + quietOnTerminal;
  let isDrawn = false;

  function draw(): void {
    const now = Date.now();
    if (now < nextFrame) return;
    nextFrame = now + frameTime;
    if (isLive()) {
      const running = [...steps].map(
        ({ label, since }) => `${label} ${Math.floor((now - since) / 1000)}s`,
      );
      const text = [...running, ...(describe ? [describe()] : [])].join(", ");
      const width = (process.stderr.columns || 80) - 1;
      write(stderr, `\r\x1b[K${visible(`stagegate: ${text || "working"}`).slice(0, width)}`);
      isDrawn = true;
      return;
    }
    for (const step of steps) {
      if (step.isLogged || now - step.since < quietInLog) continue;
      step.isLogged = true;
      write(stderr, `stagegate: ${visible(step.label)} ...\n`);
    }
  }

  const timer = setInterval(draw, frameTime).unref();
  try {
    return await work({
      update(next) {
        describe = next;
        draw();
      },
      begin(label) {
        const step = { label, since: Date.now(), isLogged: false };
        steps.add(step);
        describe = undefined;
        return () => {
          steps.delete(step);
          describe = undefined;
        };
      },
    });
  } finally {
    clearInterval(timer);
    if (isDrawn) write(stderr, "\r\x1b[K");
  }
}
