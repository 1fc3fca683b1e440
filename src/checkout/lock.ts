// Each contender leaves a file named by its process id, and holds the lock if it sees no other
// living one. Unlike taking over a single lock file, this has no race when the holder has died.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  utimes,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import type { Progress } from "../findings/progress.js";
import { namesIn, readIfPresent, writeAtomically } from "../system/files.js";
import { isRunning, startTimeOf } from "../system/process-tree.js";

export interface Lock {
  /** False once another process has taken this one for dead. */
  isHeld(): boolean;
  release: () => void;
}

// A process id may be used again. Where no start time tells, the holder keeps its file fresh.
const heartbeat = 5000;
const staleAfter = 60_000;

let attempts = 0;

/** Undefined if another process has it. */
export function tryLock(place: string): Lock | undefined {
  const folder = join(place, "locks");
  const name = ownName();
  const file = join(folder, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, "");
  if (readdirSync(folder).some((other) => other !== name && hasLivingOwner(folder, other))) {
    rmSync(file, { force: true });
    return undefined;
  }
  const timer = setInterval(
    () => utimes(file, new Date(), new Date(), () => undefined),
    heartbeat,
  ).unref();
  return {
    isHeld: () => existsSync(file),
    release() {
      clearInterval(timer);
      rmSync(file, { force: true });
    },
  };
}

/** While it waits, `wish` tells the holder what for. */
export async function lock(
  place: string,
  progress?: Progress,
  wantedKeys: string[] = [],
): Promise<Lock> {
  const held = tryLock(place);
  if (held) return held;
  const note = join(place, "waiting", ownName());
  const renew = (): void => writeAtomically(note, wantedKeys.join("\n"));
  const done = progress?.begin("waiting for another run in this worktree");
  try {
    return await inTime(() => (renew(), tryLock(place)));
  } finally {
    rmSync(note, { force: true });
    done?.();
  }
}

/** For a run that nobody waits for: it lets all others go first. */
export function lockLast(place: string): Promise<Lock> {
  return inTime(() => (readWaitingKeys(place).length > 0 ? undefined : tryLock(place)));
}

/** What each of the runs that are waiting has wished for. */
export function readWaitingKeys(place: string): string[][] {
  const folder = join(place, "waiting");
  return namesIn(folder)
    .filter((name) => hasLivingOwner(folder, name) && !name.endsWith(".tmp"))
    .flatMap((name) => readIfPresent(join(folder, name)) ?? [])
    .map((text) => text.toString().split("\n"));
}

async function inTime(attempt: () => Lock | undefined): Promise<Lock> {
  for (;;) {
    const held = attempt();
    if (held) return held;
    await new Promise((resolve) => setTimeout(resolve, 25 + Math.random() * 50));
  }
}

function ownName(): string {
  return `${process.pid}-${startTimeOf(process.pid)}-${attempts++}`;
}

function hasLivingOwner(folder: string, name: string): boolean {
  const file = join(folder, name);
  const [pid, started] = name.split("-");
  const touched = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isSame = started ? startTimeOf(Number(pid)) === started : Date.now() - touched < staleAfter;
  if (isSame && isRunning(Number(pid))) return true;
  rmSync(file, { force: true });
  return false;
}
