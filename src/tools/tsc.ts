// The TypeScript compiler: how to detect it, the task that `init` writes for it, and how to read
// its output and its .tsbuildinfo files.
import { posix } from "node:path";
import { nodeLockFiles } from "../project/manifests.js";
import { fieldAt, unique } from "../system/collections.js";
import { parentFolder } from "../text/paths.js";
import { matchAny } from "../text/path-patterns.js";
import { hasVersionAtLeast, findDependentManifest } from "./support/detect.js";
import { extensionGlobs, globsWithin } from "./support/globs.js";
import {
  extendedConfigs,
  includedGlobs,
  isEmptyConfig,
  referencedConfigs,
} from "./support/tsconfig.js";
import { keepOptions } from "./support/options.js";
import { probeName, type ToolUsage, type StarterTool } from "./types.js";

const optionRules = {
  dropped:
    "--noEmit --pretty --emitDeclarationOnly --declarationMap --sourceMap --listFiles --incremental --diagnostics",
  droppedWithValue: "--outDir --outFile --rootDir --declarationDir --tsBuildInfoFile",
  withPath: "-p --project --baseUrl --typeRoots",
};

const namesOwnConfig = /^(-p|--project) (\.\/?|(\.\/)?tsconfig\.json)$/;

export const tsc: StarterTool = {
  name: "tsc",
  title: "TypeScript",
  package: "typescript",
  command: "(vue-)?tsc|tsgo",
  configs: ["tsconfig.json", "package.json", ...nodeLockFiles],
  packages: "node",
  detect(project) {
    const configs = project.named("tsconfig.json").filter((path) => !isEmptyConfig(project, path));
    // A build from a parent folder is preferred, as it also checks the projects that depend on the
    // changed one.
    const built = configs.flatMap((path) =>
      [...referencedConfigs(project, path)].filter(
        (candidate) => candidate !== path && candidate.startsWith(parentFolder(path)),
      ),
    );
    return configs.filter((path) => !built.includes(path));
  },
  task(usage) {
    const { project, folder, evidence } = usage;
    const isVue =
      findDependentManifest(usage, "vue-tsc") !== undefined &&
      project.paths.some((path) => path.startsWith(folder) && path.endsWith(".vue"));
    const projects = [...referencedConfigs(project, evidence)];
    const checksScripts = projects
      .flatMap((path) => [...extendedConfigs(project, path)])
      .some((path) =>
        ["allowJs", "checkJs"].some((key) =>
          fieldAt(project.readJson(path), "compilerOptions", key),
        ),
      );
    // JSON files count because they hold tsc's settings, and may be imported.
    const files = extensionGlobs(
      "ts,tsx,mts,cts",
      checksScripts && "js,jsx,mjs,cjs",
      isVue && "vue",
      "json",
    );
    return {
      description: "checks the types of the whole project",
      program: isVue ? "vue-tsc" : "tsc",
      // --noEmit follows no references, so beside `files: []` it would pass anything.
      options: [
        projects.length > 1 ? "--build" : "--noEmit",
        "--pretty false",
        ...(projects.length > 1
          ? []
          : keepOptions(usage, isVue ? "vue-tsc" : "tsc", {
              ...optionRules,
              isOtherCall: (words) => compilesPart(usage, words),
            })
        ).filter((option) => !namesOwnConfig.test(option)),
      ],
      files,
      covers: nestedProjects(usage),
      reads: unique(projects.flatMap((path) => includedGlobs(project, path)))
        .filter((glob) => !`${glob}/`.startsWith(folder))
        // To tsc, a last part without a dot or a wildcard is a folder.
        .flatMap((glob) =>
          /[.*?][^/]*$/.test(glob) ? [`/${glob}`] : globsWithin([`${glob}/`], files),
        )
        .filter((glob) => project.paths.some(matchAny([glob]))),
      format: "lines",
      // Before 5.6, --build stops at the first project with an error, so an old error would hide
      // new ones.
      ...((projects.length === 1 || hasVersionAtLeast(usage, "typescript", 5, 6)) && {
        existing: "warn",
      }),
      cache: true,
      needsOwnFolder: true,
    };
  },
  followsImports: true,
  output: {
    signature: /\berror TS\d+: /,
    noise: /^Found \d+ errors?\b|^Errors +Files$|^ +\d+ +\S+:\d+$/,
    // Whether tsc fails with 1 or 2 depends only on what it has written, or had written before.
    normalizeExitCode: (code, messages) =>
      code === 2 && messages.some((message) => /^error TS\d/.test(message)) ? 1 : code,
  },
  probe: {
    files: /\.([cm]?[jt]sx?|vue)$/,
    addProblem(text, path, id) {
      // A declaration file may hold only types, and JavaScript none.
      const problem = /\.d\.([\w.]+\.)?[cm]?ts$/.test(path)
        ? `\ntype ${probeName}_${id} = number["${probeName}"];\n`
        : `\n;(0).${probeName};\n`;
      return path.endsWith(".vue") ? text.replace("</script>", `${problem}$&`) : text + problem;
    },
    isAllOrNothing: (words) => !words.includes("-b") && !words.includes("--build"),
  },
};

/** Whether this call of tsc builds some of the project's files, and is no check of its types. */
function compilesPart({ project, folder }: ToolUsage, words: string[]): boolean {
  if (words.some((word) => /^(-w|-b|--build)$|\.[cm]?tsx?$/.test(word))) return true;
  if (words.includes("--noEmit")) return false;
  const option = /(?<=^| )(-p|--project) (\S+)/.exec(words.join(" "));
  if (!option || namesOwnConfig.test(option[0])) return words.includes("--outDir");
  const settings = Array.from(
    extendedConfigs(project, posix.join(folder, option[2] ?? "")),
    (path) => fieldAt(project.readJson(path), "compilerOptions", "noEmit"),
  );
  return settings.find((value) => value !== undefined) !== true;
}

/**
 * The subfolders with a tsconfig.json of their own in the same package. A project includes their
 * files all the same.
 */
function nestedProjects({ project, folder }: ToolUsage): string[] {
  const foldersWith = (name: string): string[] =>
    project
      .named(name)
      .map(parentFolder)
      .filter((candidate) => candidate !== folder && candidate.startsWith(folder));
  const packages = foldersWith("package.json");
  const nested = foldersWith("tsconfig.json").filter(
    (candidate) => !packages.some((top) => candidate.startsWith(top)),
  );
  const evidence = nested.length > 0 ? tsc.detect(project) : [];
  return nested.filter((candidate) => evidence.includes(`${candidate}tsconfig.json`));
}

export function isBuildInfo(path: string): boolean {
  return path.endsWith(".tsbuildinfo");
}

/**
 * The outputs that a .tsbuildinfo file says are written. tsc does not write them again, so they and
 * that file must stay or go together. Undefined after a mere type check, whose file is a cache.
 */
export function outputsInBuildInfo(
  path: string,
  text: string,
  exists: (path: string) => boolean,
): string[] | undefined {
  if (!text.includes('"fileInfos"')) return undefined;
  const outputs = Array.from(
    text.matchAll(/"(?:outDir|declarationDir|outFile)": ?"([^"]*)"/g),
    ([, output = ""]) => posix.join(parentFolder(path), output).replace(/\/$/, ""),
  );
  const isPending = text.includes('"affectedFilesPendingEmit"');
  const hasWritten = !isPending || text.includes('"latestChangedDtsFile"') || outputs.some(exists);
  return hasWritten ? outputs : undefined;
}
