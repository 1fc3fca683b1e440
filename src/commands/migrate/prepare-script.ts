// Edits the scripts in package.json so that an install sets up stagegate in place of the old
// runner.
import { applyEdits, findNodeAtLocation, modify, parseTree } from "jsonc-parser";
import { prepareCommand } from "../../install/scripts.js";
import { manifestPaths, detectPackageManager } from "../../project/manifests.js";
import type { Project } from "../../project/project.js";
import { installCommands } from "../../runners/registry.js";
import { scriptsNamedBy } from "../../shell/package-scripts.js";
import { splitWords, extractWords } from "../../shell/words.js";
import { readManifest, readScripts } from "../../text/package-json.js";
import { baseName, parentFolder } from "../../text/paths.js";
import { runnerDependencies } from "./runner-packages.js";

export interface ManifestEdit {
  path: string;
  scripts: Record<string, string>;
  /** Whether, after the edit, a script that runs at each install calls stagegate. */
  isAutomatic: boolean;
}

const launcher = String.raw`(?:(?:npx|pnpm|yarn|bunx?|npm)(?: (?:exec|run|dlx|x|--\S*|-y))* )?`;
const hooksPathCommand = /git config(?: set)?(?: --local)? core\.hooks[Pp]ath [^\s;&|)]+/;
const installers = [...installCommands, hooksPathCommand].map(({ source }) => source);
const installCall = new RegExp(
  String.raw`(?<=^|[;&|(]\s*(?:(?:then|else)\s+)?)${launcher}(?:${installers.join("|")})(?=\s*($|[;&|)]|\d?>))`,
  "g",
);

const chmod = String.raw`(?:shx )?chmod(?: -R)? [\w+=,]+((?: [^\s;&|()]+)+)`;
const chmodCall = new RegExp(String.raw` *(?:&&|;) *${chmod}|^${chmod} *(?:&&|;) *`, "g");

/** `folders` hold the old hook scripts. */
export function planManifestEdits(project: Project, folders: string[]): ManifestEdit[] {
  const paths = manifestPaths(project);
  const changed = paths.map((path) => ({
    path,
    scripts: replacedCalls(readScripts(path, project), folders),
  }));
  const edits = changed.filter(({ scripts }) => Object.keys(scripts).length > 0);
  const mainManifest =
    edits[0]?.path ??
    paths.find((path) => runnerDependencies(project, path).length > 0) ??
    paths.find((path) => parentFolder(path) === "");
  if (mainManifest === undefined) return [];
  return (edits.length > 0 ? edits : [{ path: mainManifest, scripts: {} }]).map(
    ({ path, scripts }) => {
      const all = { ...readScripts(path, project), ...scripts };
      if (path !== mainManifest || isCalledAtInstall(all))
        return { path, scripts, isAutomatic: true };
      // Yarn 2 and later run no prepare script. A postinstall would also run for a package's users.
      const skipsPrepare =
        detectPackageManager(project, path) === "yarn" &&
        project.isTracked(`${parentFolder(path)}.yarnrc.yml`);
      const name =
        skipsPrepare && readManifest(project, path).private === true ? "postinstall" : "prepare";
      const earlier = all[name]?.trim();
      const line = earlier ? `${earlier} && (${prepareCommand})` : prepareCommand;
      return {
        path,
        scripts: { ...scripts, [name]: line },
        isAutomatic: !skipsPrepare || name !== "prepare",
      };
    },
  );
}

/** Sets these scripts in the text of a package.json, and changes no other byte. */
export function withScripts(manifest: string, scripts: Record<string, string>): string {
  return Object.entries(scripts).reduce((text, [name, line]) => {
    const top = parseTree(text);
    const [list, node] = [["scripts"], ["scripts", name]].map(
      (path) => top && findNodeAtLocation(top, path),
    );
    if (node)
      return applyEdits(text, [
        { offset: node.offset, length: node.length, content: JSON.stringify(line) },
      ]);
    const last = (list ?? top)?.children?.at(-1);
    if (!last) return applyEdits(text, modify(text, ["scripts", name], line, {}));
    // The whitespace before the last member shows how this file separates members.
    const gap = /\s*$/.exec(text.slice(0, last.offset))?.[0] ?? "";
    const member = `${JSON.stringify(name)}: ${JSON.stringify(line)}`;
    const inner = gap + (/\n(.*)$/.exec(gap)?.[1] ?? "");
    const content = `,${gap}${list ? member : `"scripts": {${inner}${member}${gap}}`}`;
    return applyEdits(text, [{ offset: last.offset + last.length, length: 0, content }]);
  }, manifest);
}

function replacedCalls(scripts: Record<string, string>, folders: string[]): Record<string, string> {
  return Object.fromEntries(
    Object.entries(scripts).flatMap(([name, line]) => {
      const whole = line.trim().replace(installCall, "\0");
      if (!whole.includes("\0")) return [];
      const marked = withoutChmod(whole, folders);
      if (/^(cd \S+ *&& *)?\0( *\|\| *(true|:|exit 0))?$/.test(marked))
        return [[name, prepareCommand]];
      // Without the parentheses, `exit 0` would also hide the failure of an earlier command.
      return [
        [
          name,
          marked.replace(/\0( *\|\|)?/g, (_, guard?: string) =>
            guard ? `stagegate install${guard}` : `(${prepareCommand})`,
          ),
        ],
      ];
    }),
  );
}

/** Removes any chmod of the old hook scripts. Once they are gone, it would fail every install. */
function withoutChmod(line: string, folders: string[]): string {
  const isOld = (target: string): boolean =>
    folders.some((folder) => `/${target}/`.includes(`/${baseName(folder)}/`));
  return line.replace(chmodCall, (call, after?: string, before?: string) =>
    splitWords(after ?? before ?? "").every(isOld) ? "" : call,
  );
}

function isCalledAtInstall(scripts: Record<string, string>): boolean {
  const lines = new Set(
    scriptsNamedBy(["preinstall", "install", "postinstall", "prepare", "postprepare"], scripts),
  );
  for (const line of lines) {
    const words = extractWords(line, {});
    if (words.includes("stagegate")) return true;
    for (const script of scriptsNamedBy(words, scripts)) lines.add(script);
  }
  return false;
}
