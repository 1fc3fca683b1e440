// Reads a staged .gitignore, and appends rules to its working copy.
import { join } from "node:path";
import { isPathFree, readWorkingFile, replaceWorkingFile } from "../../fix/working-file.js";
import type { WorkingRepository } from "../../git/repository.js";
import type { WorkingSession } from "../../git/session.js";
import { readRuleFiles } from "../../snapshot/rule-files.js";
import { isRegularFile, type Tree } from "../../snapshot/types.js";
import { errorCode, errorMessage, StagegateError } from "../../system/errors.js";
import { appendRules } from "./rule-text.js";

/** Returns the staged content. Throws if no rule can be added to it or to the working file. */
export async function readIgnoreFile(
  session: WorkingSession,
  tree: Tree,
  path: string,
): Promise<Buffer> {
  const { root } = session.repository;
  const entry = tree.get(path);
  if (entry && !isRegularFile(entry)) throw notRegular(root, path);
  readWorkingIgnoreFile(root, path);
  const [staged = Buffer.of()] = await readRuleFiles(session, entry ? [entry] : []);
  return requireText(path, staged);
}

/** Returns the content on disk, which is empty without a file. Throws if no rule can be added. */
export function readWorkingIgnoreFile(root: string, path: string): Buffer {
  const working = readWorkingFile(root, path);
  if (!(working ?? isPathFree(root, path))) throw notRegular(root, path);
  return requireText(path, working?.content ?? Buffer.of());
}

function notRegular(root: string, path: string): StagegateError {
  return new StagegateError(
    `${join(root, path)} is not a regular file, so git reads no rules from it`,
    "Put a plain file in its place and stage it, then try again.",
  );
}

function requireText(path: string, content: Buffer): Buffer {
  if (!content.includes(0)) return content;
  throw new StagegateError(
    `${path} holds UTF-16 text, which git cannot read`,
    "Save it as UTF-8 and stage it, or run: stagegate fix --all --only gitignore",
  );
}

/** Adds the rules to the file on disk, and keeps any unstaged edits there. */
export function appendRulesOnDisk(
  repository: WorkingRepository,
  path: string,
  rules: string[],
): void {
  const failure = (reason: string): StagegateError =>
    new StagegateError(
      `${path} could not be written: ${reason}`,
      `Add these lines to it: ${rules.join(" ")}`,
    );
  try {
    const working = readWorkingFile(repository.root, path);
    const content = appendRules(working?.content ?? Buffer.of(), rules);
    if (working?.content.equals(content)) return;
    const next = { content, mode: working?.mode ?? 0o644 };
    if (!replaceWorkingFile(repository, path, working?.stamp ?? "absent", next))
      throw failure("it was saved at the same moment");
  } catch (error) {
    throw errorCode(error) ? failure(errorMessage(error)) : error;
  }
}
