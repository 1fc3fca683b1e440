// Tells whether processes are alive, and kills them together with their descendants.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { groupBy } from "./collections.js";
import { sleepSync } from "./concurrency.js";
import { errorCode } from "./errors.js";
import { readIfPresent } from "./files.js";

const terminationGrace = 500;

export function isRunning(pid: number): boolean {
  if (!(pid > 0)) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // A zombie, which has exited but has not been reaped by its parent, still accepts signals.
  return readProcStat(pid)?.[0] !== "Z";
}

/**
 * The start time tells a process from a later one with the same id. Empty if the system has no
 * /proc.
 */
export function readStartTime(pid: number): string {
  return readProcStat(pid)?.[19] ?? "";
}

/** Kills these processes, their groups and all their descendants. Safe in an exit handler. */
export function killProcessTrees(roots: number[]): void {
  if (roots.length === 0) return;
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/T", "/F", ...roots.flatMap((pid) => ["/PID", String(pid)])]);
    return;
  }
  const children = groupBy(listProcesses(), ({ parent }) => parent);
  const pids = new Set(roots);
  for (const pid of pids) for (const child of children.get(pid) ?? []) pids.add(child.pid);
  const targets = [...roots.map((pid) => -pid), ...pids];
  signal(targets, "SIGTERM");
  for (let waited = 0; waited < terminationGrace && [...pids].some(isRunning); waited += 10)
    sleepSync(10);
  signal(targets, "SIGKILL");
}

/** Kills every process that this one has started, except on Windows. Safe in an exit handler. */
export function killChildProcesses(): void {
  if (process.platform === "win32") return;
  killProcessTrees(
    listProcesses().flatMap(({ pid, parent }) => (parent === process.pid ? pid : [])),
  );
}

/**
 * Kills what is left of a process group after `grace` milliseconds. Returns whether anything was
 * left.
 */
export async function killProcessGroup(leader: number, grace: number): Promise<boolean> {
  const deadline = Date.now() + grace;
  while (hasMembers(leader)) {
    if (Date.now() >= deadline) {
      signal([-leader], "SIGKILL");
      return true;
    }
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  // Kill the group anyway, in case a member was overlooked because process ids wrapped around.
  signal([-leader], "SIGKILL");
  return false;
}

function hasMembers(leader: number): boolean {
  try {
    process.kill(-leader, 0);
  } catch {
    return false;
  }
  // An orphan that has exited still accepts signals until the system reaps it.
  return listProcesses(startedSince(leader)).some(
    ({ group, hasEnded }) => group === leader && !hasEnded,
  );
}

function signal(targets: number[], name: NodeJS.Signals): void {
  for (const target of targets) {
    try {
      process.kill(target, name);
    } catch {
      // The process has already exited.
    }
  }
}

/**
 * Returns a test for the process ids given out since `first`, because reading all processes would
 * slow each task. Linux gives ids out in rising order until they wrap, and reports the latest.
 */
function startedSince(first: number): (pid: number) => boolean {
  const last = Number(readIfPresent("/proc/loadavg")?.toString().split(" ")[4]);
  return last >= first ? (pid) => pid >= first : () => true;
}

function listProcesses(
  isWanted: (pid: number) => boolean = () => true,
): { pid: number; parent: number; group: number; hasEnded: boolean }[] {
  // Small containers have no ps, and macOS has no /proc.
  if (existsSync("/proc/self/stat")) {
    const pids = readdirSync("/proc").map(Number).filter(Number.isInteger).filter(isWanted);
    return pids.map((pid) => {
      const [state, parent, group] = readProcStat(pid) ?? [];
      return { pid, parent: Number(parent), group: Number(group), hasEnded: state === "Z" };
    });
  }
  const { stdout } = spawnSync(
    "ps",
    ["-A", ...["pid=", "ppid=", "pgid=", "stat="].flatMap((column) => ["-o", column])],
    { encoding: "utf8" },
  );
  return Array.from(
    (stdout || "").matchAll(/(\d+) +(\d+) +(\d+) +(\S)/g),
    ([, pid, parent, group, state]) => ({
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      hasEnded: state === "Z",
    }),
  );
}

// Returns the fields of /proc/PID/stat after the name, starting with state, parent and group:
// 4021 (a name) S 4019 …
function readProcStat(pid: number): string[] | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "latin1");
    return text.slice(text.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
