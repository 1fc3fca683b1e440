// The TypeScript compiler: how to detect it, the task that `init` writes for it, and how to read
// its output and its .tsbuildinfo files.
import { posix } from "node:path";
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
import type { ToolUsage, StarterTool } from "./types.js";

// tsc checks no types while it has an error with one of these codes. They are what TypeScript 6.0
// reports as it scans and parses, for TypeScript's syntax in a JavaScript file, for its options,
// and for a project that it could not build.
const fatalCodeRanges = `
  1002-1003 1005 1007 1010-1012 1034 1068-1069 1084 1109-1110 1121 1124-1132 1134-1140 1142
  1144-1146 1160-1161 1177-1181 1185 1198-1199 1209 1260 1351-1353 1357 1359 1369 1381-1382
  1385-1390 1433-1443 1453 1472 1477-1478 1487-1490 2427 2457-2458 2657 2754 2809 2819 6188-6189
  17002 17006-17008 17014-17015 17021 18009 18016 18026 18029-18030
  8002-8017 8037
  5009-5060 5062-5074 5077-5080 5083 5089-5096 5098-5111 18002-18003
  6305`
  .trim()
  .split(/\s+/)
  .map((range) => range.split("-").map(Number));

export const tsc: StarterTool = {
  name: "tsc",
  title: "TypeScript",
  package: "typescript",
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
      options: [projects.length > 1 ? "--build" : "--noEmit", "--pretty false"],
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
    isFatalForRun(message, path) {
      const code = Number(/^error TS(\d+):/.exec(message)?.[1]);
      return (
        (code > 0 && path.endsWith(".json")) ||
        fatalCodeRanges.some(([first = 0, last = first]) => code >= first && code <= last)
      );
    },
    gaveUp: /^error TS\d/,
    // Whether tsc fails with 1 or 2 depends only on what it has written, or had written before.
    normalizeExitCode: (code, messages) =>
      code === 2 && messages.some((message) => /^error TS\d/.test(message)) ? 1 : code,
  },
};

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
