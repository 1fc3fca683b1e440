// Converts another runner's config, and records the files that its commands get.
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { expect } from "vitest";
import { parse } from "yaml";
import { readIndexTree } from "../../src/git/index-read.js";
import { openRepository } from "../../src/git/repository.js";
import { findForeignConfigs, migrate } from "../../src/commands/migrate/migrate.js";
import { Folder, type Files } from "./folder.js";
import { repository } from "./repository.js";

type Settings = Record<string, unknown>;

/** Migrates a repository whose hook scripts gave these tasks, and writes the policy. */
export async function migrateWith(repo: Folder, scripts: Record<string, Settings> = {}) {
  const tree = await readIndexTree(await openRepository(repo.root));
  const { text, conversion } = await migrate(
    repo.root,
    findForeignConfigs(repo.root, tree),
    ({ tasks }) =>
      void tasks.push(...Object.entries(scripts).map(([name, settings]) => ({ name, settings }))),
  );
  repo.write({ ".stagegate.yaml": text });
  return { ...conversion, tasks: (parse(text)?.tasks ?? {}) as Record<string, Settings> };
}

export function converted(files: Files, scripts?: Record<string, Settings>) {
  return migrateWith(repository().seed(files), scripts);
}

/** Commits the migrated policy of a config that must lose nothing. */
export async function switchOver(repo: Folder, scripts?: Record<string, Settings>) {
  const conversion = await migrateWith(repo, scripts);
  expect(conversion.omitted).toEqual([]);
  repo.git("add", ".stagegate.yaml");
  repo.git("commit", "-q", "--no-verify", "-m", "Switch", ".stagegate.yaml");
  return conversion;
}

/** `sh record.sh KEY NAME…` writes down the paths that it is given, as seen from the root. */
export const recorder = `key=$1; shift; top=$(git rev-parse --show-toplevel)
for name; do case $name in /*) ;; *) name=$PWD/$name;; esac; echo "\${name#$top/}"; done >>"$OUT/$key"
`;

/** The paths that the recorder was given under each key, during this work. */
export function recorded(repo: Folder, work: (repo: Folder) => void) {
  const out = new Folder();
  work(repo.with({ OUT: out.root }));
  const pathsOf = (key: string) => out.read(key).split("\n").filter(Boolean).map(posix.normalize);
  return Object.fromEntries(
    readdirSync(out.root).map((key) => [key, [...new Set(pathsOf(key))].sort()]),
  );
}

export function mustCheck(repo: Folder) {
  expect(repo.stagegate("check")).toMatchObject({ status: 0 });
}
