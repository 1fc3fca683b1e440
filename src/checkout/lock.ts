// The lock that lets one run at a time use a checkout. Each process writes a file named after its
// id, and holds the lock if no other live process has one. Unlike taking over a single lock file,
// this has no race when the holder has died.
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
import { listFolder, readIfPresent, writeAtomically } from "../system/files.js";
import { isRunning, readStartTime } from "../system/process-tree.js";

export interface Lock {
  /** False once another process has decided that this process is dead, and removed its file. */
  isHeld(): boolean;
  release: () => void;
}

// A process id can be reused. Where the system gives no start time to tell processes apart, the
// holder proves that it is alive by touching its file. Both values are in milliseconds.
const heartbeatInterval = 5000;
const staleAfter = 60_000;

let attempts = 0;

/** Takes the lock without waiting. Undefined if another process holds it. */
export function tryLock(cacheFolder: string): Lock | undefined {
  const folder = join(cacheFolder, "locks");
  const name = newLockFileName();
  const file = join(folder, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, "");
  if (readdirSync(folder).some((other) => other !== name && hasLivingOwner(folder, other))) {
    rmSync(file, { force: true });
    return undefined;
  }
  const timer = setInterval(
    () => utimes(file, new Date(), new Date(), () => undefined),
    heartbeatInterval,
  ).unref();
  return {
    isHeld: () => existsSync(file),
    release() {
      clearInterval(timer);
      rmSync(file, { force: true });
    },
  };
}

/**
 * Waits for the lock. Meanwhile it publishes `wantedKeys`, the cache keys of the results that this
 * run needs, so that a background run that holds the lock can decide whether to cancel.
 */
export async function acquireLock(
  cacheFolder: string,
  progress?: Progress,
  wantedKeys: string[] = [],
): Promise<Lock> {
  const heldLock = tryLock(cacheFolder);
  if (heldLock) return heldLock;
  const waitingFile = join(cacheFolder, "waiting", newLockFileName());
  const renew = (): void => writeAtomically(waitingFile, wantedKeys.join("\n"));
  const done = progress?.begin("waiting for another run in this worktree");
  try {
    return await retryUntilLocked(() => (renew(), tryLock(cacheFolder)));
  } finally {
    rmSync(waitingFile, { force: true });
    done?.();
  }
}

/** Waits for the lock, but lets every other waiting run go first. Background runs use this. */
export function acquireLockLast(cacheFolder: string): Promise<Lock> {
  return retryUntilLocked(() =>
    readWaitingKeys(cacheFolder).length > 0 ? undefined : tryLock(cacheFolder),
  );
}

/** The cache keys that each waiting run has published. */
export function readWaitingKeys(cacheFolder: string): string[][] {
  const folder = join(cacheFolder, "waiting");
  return listFolder(folder)
    .filter((name) => hasLivingOwner(folder, name) && !name.endsWith(".tmp"))
    .flatMap((name) => readIfPresent(join(folder, name)) ?? [])
    .map((text) => text.toString().split("\n"));
}

async function retryUntilLocked(attempt: () => Lock | undefined): Promise<Lock> {
  for (;;) {
    const heldLock = attempt();
    if (heldLock) return heldLock;
    await new Promise((resolve) => setTimeout(resolve, 25 + Math.random() * 50));
  }
}

function newLockFileName(): string {
  return `${process.pid}-${readStartTime(process.pid)}-${attempts++}`;
}

/** Whether the process that wrote a lock or waiting file is alive. If not, the file is deleted. */
function hasLivingOwner(folder: string, name: string): boolean {
  const file = join(folder, name);
  const [pid, started] = name.split("-");
  const touched = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isSame = started
    ? readStartTime(Number(pid)) === started
    : Date.now() - touched < staleAfter;
  if (isSame && isRunning(Number(pid))) return true;
  rmSync(file, { force: true });
  return false;
}
