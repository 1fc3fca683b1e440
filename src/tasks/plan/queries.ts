// Runs the policy's commands that only answer a question: `files-from`, and `run` in a condition.
// They run in the real repository, and not in the private checkout.
import { spawnSync } from "node:child_process";
import { delimiter, dirname, isAbsolute, posix, relative, sep } from "node:path";
import { userSearchPath } from "../../checkout/recorded-path.js";
import type { Repository } from "../../git/repository.js";
import type { Task } from "../../policy/types.js";
import { shellCall } from "../../shell/spawn-arguments.js";
import type { Entry, Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { decodeName } from "../../text/paths.js";

const escapes: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

export function commandSucceeds(repository: Repository, task: Task, command: string): boolean {
  const answer = runQuery(repository, task, command);
  if (answer instanceof StagegateError) throw answer;
  return answer.status === 0;
}

/**
 * Runs a `files-from` command. Returns the printed files that the snapshot has, or an error if it
 * failed.
 */
export function runFilesFrom(
  repository: Repository,
  task: Task,
  command: string,
  tree: Tree,
): Entry[] | StagegateError {
  // The snapshot answers this one, because in a push the real index may differ from the tree that
  // is checked.
  if (command === "git ls-files") return Array.from(tree.below(""));
  const answer = runQuery(repository, task, command);
  if (answer instanceof StagegateError) return answer;
  const { status, stdout, errorText } = answer;
  // Exit code 1 with nothing on stderr is how a final grep says that it found nothing.
  if (status !== 0 && (status !== 1 || errorText !== ""))
    return queryError(task, command, errorText || `it exited with ${status}`);
  const lines = stdout.toString("latin1").split(stdout.includes(0) ? "\0" : /\r?\n/);
  const paths = lines.map((line) => fromRoot(repository, toPath(line)));
  return unique(paths).flatMap((path) => tree.get(path) ?? []);
}

function runQuery(
  { cwd }: Repository,
  task: Task,
  command: string,
): { status: number; stdout: Buffer; errorText: string } | StagegateError {
  const PATH = [...userSearchPath(cwd), dirname(process.execPath)].join(delimiter);
  const call = shellCall(["-c", command]);
  const { status, signal, stdout, stderr, error } = spawnSync(call.file, call.args, {
    ...call.options,
    cwd,
    env: { ...process.env, PATH, ...task.env },
    stdio: ["ignore", "pipe", "pipe"],
    maxBuffer: Infinity,
    timeout: task.timeout,
  });
  if (status === null)
    return queryError(task, command, error?.message ?? `it was ended by ${signal}`);
  const errorText = stderr.toString().trim();
  // A command that cannot start has not answered no, so it must not cause the task to be left out.
  if (status === 126 || status === 127) return queryError(task, command, errorText);
  return { status, stdout, errorText };
}

function queryError({ name }: Task, command: string, reason: string): StagegateError {
  return new StagegateError(
    `the task "${name}" depends on a command that failed: ${command}\n${reason}`,
    `Fix that command in the policy. To leave the task out this once, set SKIP=${name}`,
  );
}

/** Git puts an unusual name in quotes, with escapes as in C. */
function toPath(line: string): string {
  const bytes = /^".*"$/.test(line)
    ? line
        .slice(1, -1)
        .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
          String.fromCharCode(
            code.length > 1 ? parseInt(code, 8) : (escapes[code] ?? code.charCodeAt(0)),
          ),
        )
    : line;
  return decodeName(Buffer.from(bytes, "latin1"));
}

/**
 * `find "$PWD"` prints absolute paths, and `find web/../src` prints paths that need normalizing.
 */
function fromRoot({ cwd }: Repository, path: string): string {
  return isAbsolute(path) ? relative(cwd, path).replaceAll(sep, "/") : posix.normalize(path);
}
