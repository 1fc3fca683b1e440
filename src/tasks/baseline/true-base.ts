// Narrows what a task found on a base commit down to what that commit is known to have had. The base
// runs with today's dependencies and in a private checkout, and either may cause findings of its own.
import { join } from "node:path";
import { findDependencies } from "../../checkout/dependencies/find.js";
import { listDependencyPaths, withoutDependencies } from "../../checkout/dependencies/types.js";
import { listUntrackedAndIgnored } from "../../git/inventory.js";
import type { Policy, Task } from "../../policy/types.js";
import { listFolder, readIfPresent, readStats } from "../../system/files.js";
import { baseName, isAtOrBelow } from "../../text/paths.js";
import { listSome } from "../../text/units.js";
import type { CommandProfile } from "../../tools/recognize.js";
import { isExistingCommit, type RunContext } from "../context.js";
import type { Diagnostic } from "../parsers/types.js";
import { taskLabel } from "../types.js";
import type { BaseOutput } from "./base-run.js";
import { findDependencyChanges, withoutBroughtPaths } from "./dependency-changes.js";
import { readAcceptedTime, recordDoubt } from "./last-pass.js";
import { identifyAll, identifyDiagnostic, identifyLine, readRecordedFindings } from "./recorded.js";

/** One task on one base commit. */
export interface BaseTrial {
  commit: string;
  task: Task;
  command: CommandProfile;
  output: BaseOutput;
  /** Runs the task on the same commit again, with another `copy` and `link`. */
  runWith(policy: Policy): Promise<BaseOutput>;
}

/** The proven part of the base's output, and why the rest was left out. */
export interface ProvenBase {
  output: BaseOutput;
  notice?: string;
}

const missingImport =
  /\b(not|n't|cannot|unable to) (find|resolve|import|be found|found)\b|unresolved|no module named|no such file|no required module/i;
const missingName =
  /not exist|no attribute|no exported|undefined|undeclared|not defined|\bany\b|unsafe/i;
const maxFiles = 20_000;

/** Keeps the findings that a change of dependencies cannot have caused. */
export async function withoutDependencyEffects(
  context: RunContext,
  trial: BaseTrial,
): Promise<ProvenBase> {
  const { commit, task, command, output } = trial;
  const proven = new Set(readRecordedFindings(context, task));
  const isComplete = (): boolean => identifyAll(output).every((id) => proven.has(id));
  if (isComplete()) return { output };
  const changes = await findDependencyChanges(
    context,
    commit,
    readAcceptedTime(context, task, commit),
  );
  const { tools, onlyCall, usesOnlyTextTools } = command;
  // Only a single call of a known tool is known to read nothing else.
  const checkers = tools.filter(({ name }) => name !== "npm" && name !== "make");
  const isKnown = onlyCall !== undefined && checkers.length > 0;
  const manifests = changes.manifests.filter(({ ecosystem }) =>
    isKnown
      ? checkers.some(({ packages }) => !packages || packages === ecosystem)
      : !usesOnlyTextTools,
  );
  const readsGenerated = !isKnown || checkers.some(({ followsImports }) => followsImports);
  const generated = readsGenerated ? changes.generated : [];
  const absent = changes.absent.filter((entry) =>
    output.diagnostics.some(
      ({ message }) => missingImport.test(message) && message.includes(baseName(entry)),
    ),
  );
  const causes = [...manifests.map(({ path }) => path), ...generated, ...absent];
  if (causes.length === 0) return { output };

  const isImported = (path: string): boolean =>
    !declaresGlobals(context.session.repository.cwd, path);
  if (manifests.length === 0 && isKnown && generated.every(isImported)) {
    // Without an imported file, these tools say that it is missing, and accept any use of it. So any
    // other finding that stays when the generated files are taken away does not come from them.
    const bare = await trial.runWith(withoutBroughtPaths(context.policy));
    const diagnostics = bare.diagnostics.filter(
      ({ message, path }) =>
        !missingImport.test(message) && !missingName.test(message) && bare.tree.get(path ?? ""),
    );
    for (const id of identifyAll({ ...bare, diagnostics })) proven.add(id);
  }
  if (isComplete()) return { output };
  recordDoubt(context, task, commit);
  const skip = isExistingCommit(context)
    ? `run this once with SKIP=${task.name}`
    : `skip the task once: SKIP=${task.name} git commit`;
  return {
    output: {
      ...output,
      diagnostics: output.diagnostics.filter((item) =>
        proven.has(identifyDiagnostic(output, item)),
      ),
      unparsed: output.unparsed.filter((line) => proven.has(identifyLine(line))),
    },
    notice: `${taskLabel(task)} cannot tell whether these errors are old: the change to ${listSome(causes)} may have caused them, and no earlier run has recorded them. If they were there before, ${skip}`,
  };
}

/**
 * Leaves out the imports that fail only because the checkout lacks an ignored file. Behind such an
 * import, a type checker accepts anything.
 */
export async function withoutCheckoutEffects(
  context: RunContext,
  trial: BaseTrial,
): Promise<ProvenBase> {
  const { task, output } = trial;
  const { policy } = context;
  const imports = output.diagnostics.filter(
    ({ path, message }) => path && missingImport.test(message),
  );
  const ignored = imports.length > 0 ? await findIgnoredSources(context, imports) : [];
  if (ignored.length === 0) return { output };
  const copy = [...policy.copy, ...ignored.map((path) => `/${path}`)];
  const complete = await trial.runWith({ ...policy, copy });
  // The ignored files may stop the tool, as a second copy of a module stops mypy.
  const isStopped =
    complete.diagnostics.some(({ fatalFor }) => fatalFor === "run") &&
    complete.diagnostics.every(
      ({ path }) => !path || ignored.some((top) => isAtOrBelow(path, top)),
    );
  const left = new Set(identifyAll(complete));
  const resolved = new Set(imports.filter((item) => !left.has(identifyDiagnostic(output, item))));
  if (complete.error || resolved.size === 0 || isStopped) return { output };
  return {
    output: { ...output, diagnostics: output.diagnostics.filter((item) => !resolved.has(item)) },
    notice: `${taskLabel(task)} fails at an import only because git ignores what it needs, so it cannot check the code behind it. List what it needs under copy in the policy. It is among: ${listSome(ignored)}`,
  };
}

/** Whether TypeScript files at or below the path add types that need no import. */
function declaresGlobals(root: string, top: string): boolean {
  const paths = listTree(join(root, top));
  if (!paths) return true;
  return paths.some((path) => {
    const text =
      /\.[cm]?tsx?$/.test(path) && readStats(path)?.isFile()
        ? String(readIfPresent(path))
        : "export";
    return /\bdeclare (global|module)\b/.test(text) || !/\b(import|export)\b/.test(text);
  });
}

/** The path and all below it. Undefined if that is too much to work through. */
function listTree(top: string): string[] | undefined {
  const paths = [top];
  for (const path of paths) {
    if (paths.length > maxFiles) return undefined;
    for (const name of readStats(path)?.isDirectory() ? listFolder(path) : [])
      paths.push(join(path, name));
  }
  return paths;
}

/** The ignored paths that hold code in the language of these diagnostics, and are not dependencies. */
async function findIgnoredSources(
  { session: { repository }, source, policy }: RunContext,
  diagnostics: Diagnostic[],
): Promise<string[]> {
  const { root } = repository;
  if (root === undefined) return [];
  const language = (path: string): string =>
    (/\.(\w+)$/.exec(path)?.[1] ?? "")
      .replace(/^([cm]?[jt]sx?|vue|svelte|json)$/, "js")
      .replace(/^(pyi|so|pyd)$/, "py")
      .replace(/^(h|hpp|cc|cpp)$/, "c");
  const wanted = new Set(diagnostics.map(({ path = "" }) => language(path)));
  const holdsCode = (top: string): boolean =>
    listTree(top)?.some((path) => wanted.has(language(path))) ?? false;
  const [{ ignored }, dependencies] = await Promise.all([
    listUntrackedAndIgnored(repository),
    findDependencies(repository, source.tree, policy),
  ]);
  return withoutDependencies(ignored, listDependencyPaths(dependencies)).filter(
    (path) =>
      !/cache|^(node_modules|coverage|\.(tox|nox|idea|vscode))$/i.test(baseName(path)) &&
      holdsCode(join(root, path)),
  );
}
