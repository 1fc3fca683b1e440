// Reads what cached results depend on outside the snapshot: dependencies, programs and git's state.
import { realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { findDependencies } from "../../checkout/dependencies/find.js";
import {
  fingerprintDependencies,
  fingerprintPaths,
} from "../../checkout/dependencies/fingerprint.js";
import { readInfoAttributes } from "../../checkout/tree/filters.js";
import { listRefs } from "../../git/refs.js";
import { conversionChecksum, listSettings, settingValue } from "../../git/settings.js";
import { memoize, unique } from "../../system/collections.js";
import { isInside, readIfPresent, readStats } from "../../system/files.js";
import type { RunContext } from "../context.js";
import type { TaskRequest } from "../types.js";
import type { ExternalInputs } from "./command-inputs.js";
import { findLibraryFolders } from "./libraries.js";
import { readProgram, type ProgramFile } from "./program-file.js";
import { currentAuthor } from "./variables.js";

export type KeyContext = Omit<RunContext, "lazyCheckout" | "runOnSecondCheckout">;

export interface ExternalState extends ExternalInputs {
  /** What counts for every task. */
  state: string;
  branch?: string;
  /** Git's refs, settings and operation in progress. */
  git: string;
  fingerprintLibraries(programs: ProgramFile[], env?: Record<string, string>): string[];
  /** The folders of a PATH, without those that depend on how stagegate was started. */
  describeSearchPath(folders: string[]): string[];
}

// Read once for each source, before any task runs. If the environment changes after that, the
// result is stored under a key that never matches again.
const states = new WeakMap<TaskRequest["source"], Promise<ExternalState>>();

// npx, pnpm and Yarn put such folders on PATH.
const addedByLaunchers = /node_modules[\\/]\.bin$|node-gyp-bin$|[\\/]xfs-\w+$/;

export function readExternalState(context: KeyContext): Promise<ExternalState> {
  const state = states.get(context.source) ?? read(context);
  states.set(context.source, state);
  return state;
}

async function read({
  session: { repository },
  source,
  policy,
}: KeyContext): Promise<ExternalState> {
  const root = repository.cwd;
  const [dependencies, settings, refs] = await Promise.all([
    findDependencies(repository, source.tree, policy),
    listSettings(repository),
    listRefs(repository),
  ]);
  const state = [
    ...[conversionChecksum(settings), readInfoAttributes(repository), currentAuthor(settings)],
    ...[policy.link, policy.copy, fingerprintDependencies(dependencies, root)],
  ];
  const ownConfig = process.env.XDG_CONFIG_HOME || join(homedir(), ".config");
  const gitFiles = [
    settingValue(settings, "core.excludesfile")?.replace(/^~/, homedir()) ||
      join(ownConfig, "git", "ignore"),
    ...["info/exclude", "shallow"].map((name) => join(repository.commonFolder, name)),
    ...["CHERRY_PICK_HEAD", "REVERT_HEAD", "REBASE_HEAD"].map((name) =>
      join(repository.gitFolder, name),
    ),
  ];
  const covered = [root, ...dependencies.linked.map(({ source }) => realpathSync(source))];
  const fingerprint = memoize((folder: string) => fingerprintPaths([folder], root));
  const libraries = new Map<string, string[]>();
  return {
    dependencies,
    readProgram: memoize(readProgram),
    state: JSON.stringify(state),
    branch: refs.branch,
    git: JSON.stringify([
      refs,
      settings.map(({ key, value }) => [key, value]),
      gitFiles.map((file) => readStats(file)?.isDirectory() || readIfPresent(file)?.toString()),
    ]),
    fingerprintLibraries(programs, env) {
      const key = JSON.stringify([programs.map(({ file }) => file), env]);
      const found =
        libraries.get(key) ??
        findLibraryFolders(programs, { ...process.env, ...env })
          .filter((folder) => !covered.some((top) => isInside(top, realpathSync(folder))))
          .map(fingerprint);
      libraries.set(key, found);
      return found;
    },
    describeSearchPath: (folders) =>
      unique(
        folders
          .filter((folder) => !addedByLaunchers.test(folder) && readStats(`${folder}/.`))
          .map((folder) => realpathSync(folder)),
      ),
  };
}
