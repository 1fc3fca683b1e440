// Runs migrate --replace, and tells what it has changed.
import { Folder } from "./folder.js";

export const countedHook = 'echo ran >>"$OUT/log" && test ! -e bad';

export const manifest = (data: object) => `${JSON.stringify(data, null, "\t")}\n`;

export const migrateReplacing = (repo: Folder, ...flags: string[]) =>
  repo.stagegate("migrate", "--replace", ...flags);

export const hookState = (repo: Folder) =>
  repo.sh("git status --porcelain; git diff; cat .git/config; ls .git/hooks* 2>&1 || :");
