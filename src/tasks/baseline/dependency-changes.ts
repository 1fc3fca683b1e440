// Finds out whether today's dependencies may differ from those that a base commit had. The base is
// run with today's, so a problem that such a change causes would show up there too, and seem old.
import { join } from "node:path";
import { isLockFile } from "../../checks/file-kinds/lock-files.js";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { moduleCaches } from "../../checkout/dependencies/fingerprint.js";
import type { Dependency } from "../../checkout/dependencies/types.js";
import { listTreeDifferences } from "../../git/history.js";
import type { Difference } from "../../git/raw-diff.js";
import { gitText } from "../../git/run.js";
import type { Policy } from "../../policy/types.js";
import { nodeLockFiles } from "../../project/manifests.js";
import { isRegularFile } from "../../snapshot/types.js";
import { fieldAt } from "../../system/collections.js";
import { hasChangedSince, listFolder, readStats } from "../../system/files.js";
import { parseManifest } from "../../text/package-json.js";
import { baseName, parentFolder } from "../../text/paths.js";
import { parseTomlOrEmpty } from "../../text/toml.js";
import type { Ecosystem } from "../../tools/types.js";
import type { RunContext } from "../context.js";

export interface DependencyChanges {
  /** The changed files that say which packages are installed, and changed folders of packages. */
  manifests: { path: string; ecosystem?: Ecosystem }[];
  /** The paths that `copy` or `link` brings, and that may have been generated from this change. */
  generated: string[];
  /** The entries of `copy` that do not exist now, and may have before. */
  absent: string[];
}

/** For a manifest that holds other settings too: the keys that name packages. */
const packageKeys: Record<string, string[]> = {
  "package.json":
    "dependencies devDependencies optionalDependencies peerDependencies overrides resolutions pnpm".split(
      " ",
    ),
  "pyproject.toml": [
    ...["project.dependencies", "project.optional-dependencies", "dependency-groups", "tool.uv"],
    ...["dependencies", "dev-dependencies", "group"].map((key) => `tool.poetry.${key}`),
  ],
};
// Patches and Prisma's client end up inside node_modules.
const nodeManifest = /(^|\/)(package\.json|pnpm-workspace\.yaml|patches\/.*\.patch)$|\.prisma$/;
const pythonManifest =
  /(^|\/)(pyproject\.toml|setup\.(py|cfg)|Pipfile(\.lock)?|(uv|poetry|pdm|pixi)\.lock|environment\.ya?ml|[^/]*(requirements|constraints)[^/]*(\/[^/]+)?\.(txt|in|lock))$/;

const installRecord = /^\.(package-lock\.json|modules\.yaml|yarn-(integrity|state\.yml))$/;

/** `acceptedAt` is the last time at which the dependencies were known to suit the code. */
export async function findDependencyChanges(
  context: RunContext,
  commit: string,
  acceptedAt?: number,
): Promise<DependencyChanges> {
  const { session, source, policy } = context;
  const { repository } = session;
  const differences = await listTreeDifferences(repository, commit, await source.treeId());
  const manifests: DependencyChanges["manifests"] = [];
  const ownInstalls = new Set<string>();
  for (const difference of differences.filter(({ path }) => baseName(path) === "package.json"))
    if (await installsOnlyStagegate(context, difference))
      for (const name of ["package.json", ...nodeLockFiles])
        ownInstalls.add(parentFolder(difference.path) + name);
  for (const difference of differences.filter(({ path }) => !ownInstalls.has(path))) {
    const { path } = difference;
    const isNode = nodeManifest.test(path) || nodeLockFiles.includes(baseName(path));
    const ecosystem = isNode ? "node" : pythonManifest.test(path) ? "python" : undefined;
    const isManifest =
      ecosystem || isLockFile(path) || /(^|\/)(Gemfile|composer\.json)$/.test(path);
    if (isManifest && (await changesPackages(context, difference)))
      manifests.push({ path, ecosystem });
  }

  const brought = await findBroughtPaths(context);
  const absent = policy.copy.filter(
    (entry) => !brought.some(({ path }) => `/${path}`.endsWith(entry.replace(/^\/?/, "/"))),
  );
  // What was written before the base was made, before every changed file and before the last pass
  // cannot stem from this change.
  const edits = differences.map(({ path }) => readStats(join(repository.cwd, path))?.mtimeMs);
  const since = [...edits, acceptedAt].reduce<number>(
    (earliest, time) => Math.min(earliest, time ?? Infinity),
    await readCommitTime(context, commit),
  );
  const generated = brought.filter(({ source }) => hasChangedSince(source, since));
  if (acceptedAt !== undefined)
    for (const path of await findRewrittenModules(context, acceptedAt))
      manifests.push({ path, ecosystem: "node" });
  return { manifests, generated: generated.map(({ path }) => path), absent };
}

/** The node_modules folders into which something other than an install has written, such as a generator. */
async function findRewrittenModules(
  { session, source, policy }: RunContext,
  time: number,
): Promise<string[]> {
  const { linked } = await findDependencies(session.repository, source.tree, policy);
  const modules = linked.filter(({ path }) => baseName(path) === "node_modules");
  const isInstalled = modules.some(({ source }) =>
    listFolder(source).some(
      (name) => installRecord.test(name) && hasChangedSince(join(source, name), time),
    ),
  );
  return (isInstalled ? [] : modules)
    .filter(({ source }) =>
      listFolder(source).some(
        (name) => !moduleCaches.test(name) && hasChangedSince(join(source, name), time),
      ),
    )
    .map(({ path }) => path);
}

/** The policy with only the installed packages, and none of the project's generated files. */
export function withoutBroughtPaths(policy: Policy): Policy {
  return {
    ...policy,
    copy: [],
    link: policy.link.filter((entry) => /(^|\/)(node_modules|\.?venv)$/.test(entry)),
  };
}

async function findBroughtPaths({ session, source, policy }: RunContext): Promise<Dependency[]> {
  const bare = withoutBroughtPaths(policy);
  if (policy.copy.length === 0 && bare.link.length === policy.link.length) return [];
  const list = async (settings: Policy): Promise<Dependency[]> => {
    const { linked, copied } = await findDependencies(session.repository, source.tree, settings);
    return [...linked, ...copied];
  };
  const packages = new Set((await list(bare)).map(({ path }) => path));
  return (await list(policy)).filter(({ path }) => !packages.has(path));
}

/** Adopting or upgrading stagegate changes no finding: it brings no other package. */
async function installsOnlyStagegate(
  context: RunContext,
  difference: Difference,
): Promise<boolean> {
  return (
    (await changesPackages(context, difference)) &&
    !(await changesPackages(context, difference, "stagegate"))
  );
}

async function changesPackages(
  { session }: RunContext,
  difference: Difference,
  except?: string,
): Promise<boolean> {
  const name = baseName(difference.path);
  const keys = packageKeys[name];
  if (!keys) return true;
  const [before, after] = await Promise.all(
    [difference.bases[0], difference.isDeleted ? undefined : difference].map(async (entry) => {
      const [text = ""] = entry && isRegularFile(entry) ? await session.objects.read([entry]) : [];
      const data =
        name === "package.json" ? parseManifest(String(text)) : parseTomlOrEmpty(String(text));
      const lists = keys.map((key) => fieldAt(data, ...key.split(".")) ?? {});
      return JSON.stringify(lists, (key, value: unknown) => (key === except ? undefined : value));
    }),
  );
  return before !== after;
}

/** Git records whole seconds. The commit's own file, until it is packed, tells the fraction. */
async function readCommitTime(
  { session: { repository } }: RunContext,
  id: string,
): Promise<number> {
  const recorded =
    1000 *
    Number(await gitText(repository, ["rev-list", "-1", "--no-commit-header", "--format=%ct", id]));
  const written = readStats(join(repository.objectFolder, id.slice(0, 2), id.slice(2)))?.mtimeMs;
  return written !== undefined && written < recorded + 2000 ? written : recorded;
}
