// Each contender leaves a file named by its process id, and holds the lock if it sees no other
// living one. Unlike taking over a single lock file, this has no race when the holder has died.
import { mkdirSync, readdirSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Progress } from "../engine/progress.js";
import { isRunning } from "./process-tree.js";

// A process id may be used again, so the holder also keeps its file fresh.
const heartbeat = 5000;
const staleAfter = 60_000;

let attempts = 0;

/** Returns what releases the lock, or undefined if another process has it. */
export function tryLock(place: string): (() => void) | undefined {
  const folder = join(place, "locks");
  const name = `${process.pid}-${attempts++}`;
  const file = join(folder, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, "");
  if (readdirSync(folder).some((other) => other !== name && isHeld(folder, other))) {
    rmSync(file, { force: true });
    return undefined;
  }
  const timer = setInterval(
    () => utimes(file, new Date(), new Date(), () => undefined),
    heartbeat,
  ).unref();
  return () => {
    clearInterval(timer);
    rmSync(file, { force: true });
  };
}

export async function lock(place: string, progress?: Progress): Promise<() => void> {
  let release = tryLock(place);
  if (release) return release;
  const done = progress?.begin("waiting for another run in this worktree");
  while (!(release = tryLock(place)))
    await new Promise((resolve) => setTimeout(resolve, 50 + Math.random() * 100));
  done?.();
  return release;
}

function isHeld(folder: string, name: string): boolean {
  const file = join(folder, name);
  const touched = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - touched < staleAfter && isRunning(Number.parseInt(name))) return true;
  rmSync(file, { force: true });
  return false;
}
