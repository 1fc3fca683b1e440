// Prettier: how to detect it, and the task that `init` writes for it.
import { fieldAt } from "../system/collections.js";
import { readScripts } from "../text/package-json.js";
import { biomeExtensions, isFormattedByBiome } from "./biome.js";
import {
  callsIn,
  nearestCalls,
  dependsOn,
  filesNamed,
  manifestsDependingOn,
  manifestsWithKey,
} from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import { keepOptions } from "./support/options.js";
import type { ToolUsage, StarterTool } from "./types.js";

const prettierExtensions = `${biomeExtensions},scss,less,html,vue,md,mdx,yaml,yml`;

export const prettier: StarterTool = {
  name: "prettier",
  title: "Prettier",
  package: "prettier",
  detect: (project) => [
    ...filesNamed(
      project,
      /^(\.prettierrc(\.(json5?|ya?ml|toml|[cm]?[jt]s))?|prettier\.config\.[cm]?[jt]s)$/,
    ),
    ...manifestsWithKey(project, "prettier"),
    ...manifestsDependingOn(project, "prettier").filter(
      // As a plain dependency with no script, Prettier is only a library that formats generated
      // code.
      (path) =>
        fieldAt(project.readJson(path), "devDependencies", "prettier") !== undefined ||
        /\bprettier /.test(Object.values(readScripts(path, project)).join("\n")),
    ),
  ],
  task(usage) {
    const { project, folder } = usage;
    const all = extensionsInCalls(usage) ?? [
      ...prettierExtensions.split(","),
      ...["svelte", "astro"].filter((extension) =>
        dependsOn(project, RegExp(`^prettier-plugin-${extension}$`)),
      ),
    ];
    // Two formatters would undo each other's work.
    const isShared = isFormattedByBiome(usage);
    const left = all.filter(
      (extension) => !isShared || !biomeExtensions.split(",").includes(extension),
    );
    return {
      description: isShared ? "formats what Biome does not" : "formats the changed files",
      program: "prettier",
      options: [
        "--write --ignore-unknown",
        ...keepOptions(usage, "prettier", {
          dropped:
            "-w --write -c --check -l --list-different -u --ignore-unknown --cache --no-color --no-error-on-unmatched-pattern",
          // A parser is chosen for the files of that one call.
          droppedWithValue: "--log-level --loglevel --cache-location --cache-strategy --parser",
          withPath: "--config --ignore-path --plugin",
        }),
        "{files}",
      ],
      files: extensionGlobs(...(left.length > 0 ? left : all)),
      exclude: project.named("pnpm-lock.yaml").length > 0 ? ["pnpm-lock.yaml"] : [],
      fix: true,
      cache: true,
      needsOwnFolder:
        project.read(`${folder}.prettierignore`) !== undefined &&
        callsIn(project, folder, "prettier").length > 0,
      disabledBecause: left.length === 0 ? "Biome formats the same files" : undefined,
    };
  },
};

/**
 * The extensions that the project's scripts format, if they give Prettier only globs such as
 * `src/*.{ts,css}`.
 */
function extensionsInCalls(usage: ToolUsage): string[] | undefined {
  const extensions = nearestCalls(usage, "prettier")
    .flatMap((words) =>
      words.filter(
        (word, at) =>
          !word.startsWith("-") &&
          !/^--(config|ignore-path|plugin|log-?level|cache-\w+|\w+-width|trailing-comma)$/.test(
            words[at - 1] ?? "",
          ),
      ),
    )
    .map((word) => /\*\.\{?([\w,]+)\}?$/.exec(word)?.[1]);
  const named = extensions.filter((extension) => extension !== undefined);
  return named.length > 0 && named.length === extensions.length
    ? named.join().split(",")
    : undefined;
}
