import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { groupBy } from "./collections.js";
import { errorCode } from "./errors.js";
import { pause } from "./pause.js";

const timeToTidyUp = 500;

export function isRunning(pid: number): boolean {
  if (!(pid > 0)) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // A killed process whose parent has not asked after it yet still answers.
  return statusOf(pid)?.[0] !== "Z";
}

/** Tells a process from a later one with the same id. Empty where the system does not say. */
export function startTimeOf(pid: number): string {
  return statusOf(pid)?.[19] ?? "";
}

/** Ends these processes, their groups and all their descendants. Safe in an exit handler. */
export function endTrees(roots: number[]): void {
  if (roots.length === 0) return;
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/T", "/F", ...roots.flatMap((pid) => ["/PID", String(pid)])]);
    return;
  }
  const children = groupBy(listProcesses(), ({ parent }) => parent);
  const family = new Set(roots);
  for (const pid of family) for (const child of children.get(pid) ?? []) family.add(child.pid);
  const targets = [...roots.map((pid) => -pid), ...family];
  signal(targets, "SIGTERM");
  for (let waited = 0; waited < timeToTidyUp && [...family].some(isRunning); waited += 10)
    pause(10);
  signal(targets, "SIGKILL");
}

function signal(targets: number[], name: NodeJS.Signals): void {
  for (const target of targets) {
    try {
      process.kill(target, name);
    } catch {
      // It has ended already.
    }
  }
}

function listProcesses(): { pid: number; parent: number }[] {
  // Small containers have no ps, and macOS has no /proc.
  if (existsSync("/proc/self/stat")) {
    const pids = readdirSync("/proc").map(Number).filter(Number.isInteger);
    return pids.map((pid) => ({ pid, parent: Number(statusOf(pid)?.[1]) }));
  }
  const { stdout } = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" });
  return Array.from((stdout || "").matchAll(/(\d+) +(\d+)/g), ([, pid, parent]) => ({
    pid: Number(pid),
    parent: Number(parent),
  }));
}

// 4021 (a name) S 4019 …      the state and the parent follow the name
function statusOf(pid: number): string[] | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "latin1");
    return text.slice(text.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
