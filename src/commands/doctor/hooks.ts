// Diagnoses the installed git hooks: whether git will run them, and whether they can start
// stagegate.
import { existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { isExecutable } from "../../checkout/programs.js";
import type { HookName } from "../../git/hooks.js";
import type { Repository } from "../../git/repository.js";
import { hasHuskyDispatcher, huskyLine, isHuskyScriptOverwritten } from "../../install/husky.js";
import { pathsFileLocation } from "../../install/install.js";
import type { HookLocation } from "../../install/location.js";
import { isHookInstalled } from "../../install/installed-hooks.js";
import { detectScriptAuthor } from "../../install/script-author.js";
import {
  isCurrentScript,
  isOurScript,
  isPreCommitScript,
  prepareCommand,
} from "../../install/scripts.js";
import { huskyCommand, huskyLayout } from "../../runners/husky/runner.js";
import { legacySuffix } from "../../runners/pre-commit/runner.js";
import { wipesHooksAtInstall } from "../../runners/simple-git-hooks/runner.js";
import { quote } from "../../shell/quote.js";
import { isInside, readIfPresent } from "../../system/files.js";
import { parseScripts } from "../../text/package-json.js";
import { fail, ok, warn, type Diagnosis } from "./diagnosis.js";

/** `install` is the command that installs the hooks here. */
export function diagnoseHooks(
  repository: Repository,
  location: HookLocation,
  hooks: HookName[],
  install: string,
  replacesPreCommit: string[],
): Diagnosis[] {
  const displayPath = (path: string): string =>
    isInside(repository.cwd, path) ? relative(repository.cwd, path) : path;
  const howToFixHusky =
    `${displayPath(location.folder) === huskyLayout.folder ? "npx husky" : huskyCommand(displayPath(location.folder))}\n` +
    "Or, if husky is gone:\ngit config --unset core.hooksPath";
  const defaultFolder = join(repository.commonFolder, "hooks");

  function diagnose(hook: HookName): Diagnosis {
    const path = join(location.gitFolder, hook);
    if (!isHookInstalled(location, hook)) {
      const isBypassed = location.kind !== "default" && isOurScript(join(defaultFolder, hook));
      const runner = detectScriptAuthor(path);
      if (runner && location.kind !== "husky" && !isBypassed)
        return fail(`the ${hook} hook is not installed: ${runner}'s is in its place`, install);
      const reason = isBypassed
        ? `is in ${displayPath(defaultFolder)}, but core.hooksPath sends git to ${displayPath(location.gitFolder)}`
        : `is not installed in ${displayPath(location.folder)}`;
      return fail(`the ${hook} hook ${reason}`, install);
    }
    if (location.kind === "husky" && !existsSync(path))
      return fail(
        `husky has not made ${displayPath(path)}, so git runs no hook`,
        hasHuskyDispatcher(location) ? install : howToFixHusky,
      );
    if (isHuskyScriptOverwritten(location, hook))
      return fail(
        `${displayPath(path)} is not husky's script, so git does not run stagegate's hook`,
        howToFixHusky,
      );
    if (!isExecutable(path))
      return fail(
        `${displayPath(path)} is not executable, so git skips it`,
        `chmod +x ${quote(path)}`,
      );
    if (isPreCommitScript(path) && replacesPreCommit.includes(hook))
      return fail(`pre-commit has put its own ${hook} hook in front, so both run`, install);
    if (isOutdated(location, hook))
      return warn(`the ${hook} hook works, but is from another release of stagegate`, install);
    return ok(`the ${hook} hook is in ${displayPath(location.folder)}`);
  }

  const diagnoses = hooks.map(diagnose);
  if (!hooks.some((hook) => isHookInstalled(location, hook))) return diagnoses;
  const [node = "", absolute = "", fromRoot = ""] =
    readIfPresent(pathsFileLocation(repository, location))?.toString().split("\n") ?? [];
  const packages = [resolve(repository.cwd, fromRoot || "node_modules/stagegate"), absolute];
  if (!packages.some((folder) => folder && existsSync(join(folder, "dist", "hook.cjs"))))
    diagnoses.push(fail("the hooks cannot find the stagegate package", install));
  else if (!isExecutable(node))
    diagnoses.push(
      warn("the Node.js that the hooks recorded is gone, so a GUI client may find none", install),
    );
  if (
    location.kind !== "husky" &&
    wipesHooksAtInstall(
      parseScripts(readIfPresent(join(repository.cwd, "package.json"))?.toString()),
    )
  )
    diagnoses.push(
      fail(
        "a script in package.json runs simple-git-hooks at each install, which deletes these hooks",
        `End the prepare script with:\n${prepareCommand}`,
      ),
    );
  if (process.env.STAGEGATE === "0")
    diagnoses.push(warn("STAGEGATE=0 is set, which turns the hooks off", "unset STAGEGATE"));
  return diagnoses;
}

function isOutdated({ kind, folder }: HookLocation, hook: HookName): boolean {
  const path = join(folder, hook);
  if (kind !== "husky") return ![path, path + legacySuffix].some(isCurrentScript);
  return (
    !isCurrentScript(join(folder, "stagegate")) || !readIfPresent(path)?.includes(huskyLine(hook))
  );
}
