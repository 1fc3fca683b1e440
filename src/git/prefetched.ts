// Holds the output of the git commands that hooks/launch.sh ran while Node was starting, which
// saves running them again. Each answer is used once.
import { existsSync, fstatSync, readdirSync, readFileSync, statSync, unlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { stampFrom, writeAtomically } from "../system/files.js";

const questions = [
  "version",
  "description",
  "index",
  "changes",
  "tree",
  "refs",
  "settings",
  "blobs",
] as const;
type Question = (typeof questions)[number];

const answers = new Map<Question, Buffer>();
let indexStamp: string | undefined;

/**
 * Waits for the launcher's answers. Their names arrive on stdin, and each answer is in the file
 * `PREFIX.NAME`. Only the settings, which may hold credentials, come on stdin themselves: after a
 * NUL, and before the end marker "whole".
 */
export function collectPrefetched(prefix: string): void {
  let answered: string[] = [];
  try {
    const input = readFileSync(0, "latin1");
    const [names = ""] = input.split("\0", 1);
    answered = names.split("\n");
    if (input.endsWith("\0whole"))
      answers.set(
        "settings",
        Buffer.from(input.slice(names.length + 1, -"whole".length), "latin1"),
      );
    indexStamp = stampFrom(fstatSync(3, { bigint: true }));
  } catch {
    // A version manager's shim may close the descriptor. Git is then run again.
  }
  try {
    for (const question of questions) {
      if (answered.includes(question)) answers.set(question, readFileSync(`${prefix}.${question}`));
    }
    removeAnswerFiles(dirname(prefix), `${basename(prefix)}.`);
  } catch {
    // Git is also run again if someone has emptied the folder.
  }
}

/** Removes this run's answers, and the temporary files of runs that were killed long ago. */
function removeAnswerFiles(folder: string, own: string): void {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    const isAbandoned = (): boolean =>
      /^(answers|incoming)-|\.tmp$/.test(name) && Date.now() - statSync(path).mtimeMs > 86_400_000;
    if (name.startsWith(own) || isAbandoned()) unlinkSync(path);
  }
}

/** Returns an answer and forgets it. Undefined if the caller has to run git itself. */
export function takePrefetched(question: Question): Buffer | undefined {
  const answer = answers.get(question);
  answers.delete(question);
  return answer;
}

/** Drops the answers about the index, unless they came from the index version with this stamp. */
export function keepPrefetchedFor(stamp: string): void {
  if (stamp === indexStamp) return;
  for (const question of ["index", "changes", "tree"] as const) answers.delete(question);
}

/** Tells later hooks in this worktree whether to also prefetch what the tasks' checkout needs. */
export function setPrefetchForTasks(gitFolder: string, hasTasks: boolean): void {
  const markerFile = join(gitFolder, "stagegate", "has-tasks");
  try {
    if (existsSync(markerFile) === hasTasks) return;
    if (hasTasks) writeAtomically(markerFile, "");
    else unlinkSync(markerFile);
  } catch {
    // A wrong marker file only costs time.
  }
}
