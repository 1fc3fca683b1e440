// The answers that hooks/launch.sh got from git while Node was starting. Each is used once.
import { existsSync, fstatSync, readFileSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { stampFrom, writeAtomically } from "../files.js";

const questions = [
  "version",
  "description",
  "index",
  "changes",
  "refs",
  "conversions",
  "blobs",
] as const;
type Question = (typeof questions)[number];

const answers = new Map<Question, Buffer>();
let indexStamp: string | undefined;

/** Waits for the answers. Their names arrive on stdin, and each is in a file of its own. */
export function collectPrefetched(prefix: string): void {
  let answered: string[] = [];
  try {
    answered = readFileSync(0, "latin1").split("\n");
    indexStamp = stampFrom(fstatSync(3, { bigint: true }));
  } catch {
    // A version manager's shim may close the descriptor. Git is then asked again.
  }
  for (const question of questions) {
    try {
      if (answered.includes(question)) answers.set(question, readFileSync(`${prefix}.${question}`));
      if (existsSync(`${prefix}.${question}`)) unlinkSync(`${prefix}.${question}`);
    } catch {
      // The same goes for a temporary folder that is full or missing.
    }
  }
}

export function takePrefetched(question: Question): Buffer | undefined {
  const answer = answers.get(question);
  answers.delete(question);
  return answer;
}

/** Forgets the answers about the index, unless they are about this version of it. */
export function keepPrefetchedFor(stamp: string): void {
  if (stamp === indexStamp) return;
  answers.delete("index");
  answers.delete("changes");
}

/** Has later hooks in this worktree also ask what a private checkout needs. */
export function prefetchForTasks(gitFolder: string): void {
  const mark = join(gitFolder, "stagegate", "has-tasks");
  try {
    if (!existsSync(mark)) writeAtomically(mark, "");
  } catch {
    // It only costs time.
  }
}
