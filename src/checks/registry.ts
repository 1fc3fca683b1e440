// The list of all built-in checks. A new check must be added here; support/check.ts explains how to
// write one.
import { present } from "../system/errors.js";
import { binaryFiles } from "./binary-files.js";
import { commitMessage } from "./commit-message.js";
import { commitSize } from "./commit-size.js";
import { conflictMarkers } from "./conflict-markers.js";
import { encoding } from "./encoding.js";
import { executables } from "./executables.js";
import { fileNames } from "./file-names.js";
import { finalNewline } from "./final-newline.js";
import { gitignore } from "./gitignore.js";
import { ignoredFiles } from "./ignored-files.js";
import { indentation } from "./indentation.js";
import { junkFiles } from "./junk-files.js";
import { largeFiles } from "./large-files.js";
import { lfsPointers } from "./lfs-pointers.js";
import { lineEndings } from "./line-endings.js";
import { notebookOutputs } from "./notebook-outputs.js";
import { patterns } from "./patterns.js";
import { portablePaths } from "./portable-paths.js";
import { protectedBranches } from "./protected-branches.js";
import { secrets } from "./secrets.js";
import { submodules } from "./submodules.js";
import type { Check } from "./support/check.js";
import { symlinks } from "./symlinks.js";
import { syntax } from "./syntax.js";
import { trailingWhitespace } from "./trailing-whitespace.js";

export const checks: Check[] = [
  largeFiles,
  ignoredFiles,
  trailingWhitespace,
  finalNewline,
  lineEndings,
  conflictMarkers,
  secrets,
  junkFiles,
  lfsPointers,
  portablePaths,
  syntax,
  submodules,
  gitignore,
  symlinks,
  executables,
  indentation,
  encoding,
  binaryFiles,
  commitSize,
  fileNames,
  patterns,
  notebookOutputs,
  protectedBranches,
  commitMessage,
];

export const checkIds = checks.map(({ id }) => id);

/** The check with this id. Throws if there is none, so validate a user's id first. */
export function checkNamed(id: string): Check {
  return present(checks.find((check) => check.id === id));
}
