// Finds pre-commit's or prek's config on disk and converts it, for `stagegate migrate`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree } from "../../git/index-read.js";
import { openRepository } from "../../git/repository.js";
import type { Conversion } from "../../runners/conversion.js";
import { parseConfig } from "../../runners/pre-commit/parse.js";
import { preCommitConfigNames } from "../../runners/pre-commit/runner.js";
import { convertWorkspace, findWorkspace } from "../../runners/pre-commit/workspace.js";
import { readIfPresent } from "../../system/files.js";

/** The config at the root that pre-commit or prek would read: one, or none. */
export function findPreCommitConfigs(root: string): string[] {
  return preCommitConfigNames.filter((name) => existsSync(join(root, name))).slice(0, 1);
}

/** Converts the root's config, and the tracked ones in subfolders if the project uses prek. */
export async function convertPreCommitConfigs(root: string, name: string): Promise<Conversion> {
  const repository = await openRepository(root);
  const tree = await readIndexTree(repository);
  const { nested, inactive: idle } = await findWorkspace(
    {
      named: (wanted) => tree.named(wanted).map(({ path }) => path),
      read: (path) => Promise.resolve(readIfPresent(join(root, path))),
    },
    repository.commonFolder,
    readIfPresent,
  );
  const document = parseConfig(name, readIfPresent(join(root, name)) ?? Buffer.of());
  const conversion = convertWorkspace(document, name, nested);
  // pre-commit does not run these configs, so nothing is lost. A user of prek should still be told.
  conversion.manual.push(
    ...idle.map(
      (path) =>
        `${path}: pre-commit does not run it. If you use prek, add an empty .prekignore and migrate again.`,
    ),
  );
  return conversion;
}
