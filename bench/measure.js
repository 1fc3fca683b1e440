import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { env, top } from "./repository.js";

export const hook = ["sh", ".git/hooks/pre-commit"];

/** Milliseconds. A run that ends otherwise than expected measures nothing, so it stops the bench. */
export function time({ root, variables }, [program, ...args], expected = 0) {
  const started = performance.now();
  // Git sets this for the hook.
  const result = spawnSync(program, args, {
    cwd: root,
    env: { ...env, ...variables, GIT_INDEX_FILE: ".git/index" },
    maxBuffer: 1 << 30,
  });
  const elapsed = performance.now() - started;
  if (result.status === expected) return elapsed;
  throw new Error(
    `${program} ${args.join(" ")} exited with ${result.status}:\n${`${result.stdout}${result.stderr}`.slice(-2000)}`,
  );
}

/** With the largest process's peak in megabytes, where GNU time can tell it. */
export function timeAndMemory(repository, command, expected) {
  if (process.platform !== "linux" || !existsSync("/usr/bin/time"))
    return { milliseconds: time(repository, command, expected) };
  const report = join(top, "memory");
  const milliseconds = time(
    repository,
    ["/usr/bin/time", "-f", "%M", "-o", report, ...command],
    expected,
  );
  return {
    milliseconds,
    megabytes: Math.round(Number(readFileSync(report, "utf8").trim().split("\n").at(-1)) / 1024),
  };
}

/** The median of each command. They take turns, each run follows its own `prepare`, and two rounds warm up. */
export function inTurns(repository, commands, rounds, prepare) {
  const runs = commands.map((command) => () => {
    prepare();
    return time(repository, command);
  });
  return medians(runs, rounds);
}

/** As `inTurns`, for functions that each return their milliseconds. */
export function medians(runs, rounds) {
  const times = runs.map(() => []);
  for (let round = -2; round < rounds; round++) {
    for (const [index, run] of runs.entries()) {
      const elapsed = run();
      if (round >= 0) times[index].push(elapsed);
    }
  }
  return times.map((list) => list.sort((left, right) => left - right)[list.length >> 1]);
}

export function printRow(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export const show = (milliseconds) =>
  milliseconds < 2000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
