import { fieldAt } from "../../../system/collections.js";
import { scriptsIn } from "../../../text/manifest.js";
import { folderOf } from "../../../text/names.js";
import { ofKinds } from "../globs.js";
import {
  callsIn,
  callsOf,
  dependsOn,
  filesNamed,
  foldersUpFrom,
  givenOptions,
  givenPaths,
  isAtLeast,
  manifestsNeeding,
  manifestsWithKey,
  readJson,
} from "../signs.js";
import type { Site, Tool } from "../types.js";

const scriptKinds = "js,jsx,mjs,cjs,ts,tsx,mts,cts";
const biomeKinds = `${scriptKinds},json,jsonc,css,graphql`;
const prettierKinds = `${biomeKinds},scss,less,html,vue,md,mdx,yaml,yml`;

export const oxlint: Tool = {
  name: "oxlint",
  title: "oxlint",
  package: "oxlint",
  signs: (survey) => [
    ...filesNamed(survey, /^(\.oxlintrc\.jsonc?|oxlint\.config\.m?ts)$/),
    ...manifestsNeeding(survey, "oxlint"),
  ],
  draft: (site) => ({
    does: "lints scripts, and fixes what it can",
    program: "oxlint",
    options: [
      "--fix --format unix",
      ...givenPaths(site, "oxlint", /-c|--config/),
      // Earlier versions lack the option, and do not mind if every file is ignored.
      isAtLeast(site, "oxlint", 1, 60) && "--no-error-on-unmatched-pattern",
      ...givenOptions(
        site,
        "oxlint",
        /--deny-warnings|--type-aware|--max-warnings[= ]0|-[ADW] [\w/-]+|--[\w-]+-plugin/,
      ),
      "{files}",
    ],
    files: ofKinds(scriptKinds, "vue,svelte,astro"),
    fix: true,
    format: "lines",
    existing: "warn",
  }),
};

export const stylelint: Tool = {
  name: "stylelint",
  title: "stylelint",
  package: "stylelint",
  signs: (survey) => [
    ...filesNamed(
      survey,
      /^(\.stylelintrc(\.(json|ya?ml|[cm]?js))?|stylelint\.config\.[cm]?[jt]s)$/,
    ),
    ...manifestsWithKey(survey, "stylelint"),
  ],
  draft: ({ survey, folder }) => ({
    does: "lints style sheets, and fixes what it can",
    program: "stylelint",
    options: ["--fix --allow-empty-input --formatter unix {files}"],
    // Without a parser for them, it takes these for broken CSS.
    files: ofKinds(
      "css",
      dependsOn(survey, /^(stylelint|postcss)-.*(scss|sass)|^stylelint-config-twbs/) && "scss",
      dependsOn(survey, /^(stylelint|postcss)-(.*-)?less$/) && "less",
      dependsOn(survey, /^stylelint-config-.*vue/) && "vue",
    ),
    fix: true,
    format: "lines",
    existing: "warn",
    cache: true,
    isRooted: survey.read(`${folder}.stylelintignore`) !== undefined,
  }),
};

export const biome: Tool = {
  name: "biome",
  title: "Biome",
  package: "@biomejs/biome",
  signs: (survey) => [
    ...filesNamed(survey, /^\.?biome\.jsonc?$/),
    ...manifestsNeeding(survey, "@biomejs/biome"),
  ],
  draft(site) {
    const command = biomeCommand(site);
    const hasFindings = command !== "format" && isAtLeast(site, "@biomejs/biome", 2, 4);
    return {
      does: `${{ check: "checks and fixes", lint: "lints", format: "formats" }[command]} the files that it knows`,
      program: "biome",
      options: [
        command,
        isAtLeast(site, "@biomejs/biome", 1, 8) || command === "format" ? "--write" : "--apply",
        "--no-errors-on-unmatched --files-ignore-unknown=true",
        ...givenOptions(site, "biome", /--error-on-warnings/).filter(() => command !== "format"),
        hasFindings && "--reporter=sarif",
        "{files}",
      ],
      // Where Prettier formats components, Biome would format their scripts another way.
      files: ofKinds(biomeKinds, (command === "lint" || !usesPrettier(site)) && "vue,svelte,astro"),
      fix: true,
      ...(hasFindings && { format: "sarif", existing: "warn" }),
    };
  },
};

export const prettier: Tool = {
  name: "prettier",
  title: "Prettier",
  package: "prettier",
  signs: (survey) => [
    ...filesNamed(
      survey,
      /^(\.prettierrc(\.(json5?|ya?ml|toml|[cm]?[jt]s))?|prettier\.config\.[cm]?[jt]s)$/,
    ),
    ...manifestsWithKey(survey, "prettier"),
    ...manifestsNeeding(survey, "prettier").filter(
      // As a plain dependency with no script, it is a library that formats generated code.
      (path) =>
        fieldAt(readJson(survey, path), "devDependencies", "prettier") !== undefined ||
        /\bprettier /.test(Object.values(scriptsIn(path, survey)).join("\n")),
    ),
  ],
  draft(site) {
    const { survey, folder } = site;
    const all = kindsNamedInCalls(site) ?? [
      ...prettierKinds.split(","),
      ...["svelte", "astro"].filter((kind) =>
        dependsOn(survey, RegExp(`^prettier-plugin-${kind}$`)),
      ),
    ];
    // Two formatters would undo each other's work.
    const isShared = isFormattedByBiome(site);
    const left = all.filter((kind) => !isShared || !biomeKinds.split(",").includes(kind));
    return {
      does: isShared ? "formats what Biome does not" : "formats the changed files",
      program: "prettier",
      options: [
        "--write --ignore-unknown",
        ...givenPaths(site, "prettier", /--(config|ignore-path|plugin)/),
        ...givenOptions(
          site,
          "prettier",
          /--(no-semi|single-quote|use-tabs)|--(tab-width|print-width|trailing-comma)[= ]\w+/,
        ),
        "{files}",
      ],
      files: ofKinds(...(left.length > 0 ? left : all)),
      exclude: survey.named("pnpm-lock.yaml").length > 0 ? ["pnpm-lock.yaml"] : [],
      fix: true,
      cache: true,
      isRooted:
        survey.read(`${folder}.prettierignore`) !== undefined &&
        callsIn(survey, folder, "prettier").length > 0,
      obstacle: left.length === 0 ? "Biome formats the same files" : undefined,
    };
  },
};

export const commitlint: Tool = {
  name: "commitlint",
  title: "commitlint",
  package: "@commitlint/cli",
  signs: (survey) =>
    [
      ...filesNamed(
        survey,
        /^(\.commitlintrc(\.(json|ya?ml|[cm]?[jt]s))?|commitlint\.config\.[cm]?[jt]s)$/,
      ),
      ...manifestsWithKey(survey, "commitlint"),
    ].filter((path) => folderOf(path) === ""),
  draft: () => ({
    does: "checks the commit message",
    program: "commitlint",
    options: ["--edit {files}"],
    hook: "commit-msg",
  }),
};

/** A project that only ever calls one half of Biome leaves the other to another tool. */
function biomeCommand(site: Site): "check" | "lint" | "format" {
  const commands = callsOf(site, "biome").map(([command]) => command);
  const only = (command: string, other: string): boolean =>
    commands.includes(command) && ![other, "check", "ci"].some((one) => commands.includes(one));
  return only("lint", "format") ? "lint" : only("format", "lint") ? "format" : "check";
}

function nearestSign(tool: Tool, { survey, folder }: Site): string | undefined {
  const signs = tool.signs(survey);
  return foldersUpFrom(folder).flatMap((above) =>
    signs.filter((one) => folderOf(one) === above),
  )[0];
}

function usesPrettier(site: Site): boolean {
  return nearestSign(prettier, site) !== undefined;
}

function isFormattedByBiome(site: Site): boolean {
  const sign = nearestSign(biome, site);
  return (
    sign !== undefined &&
    biomeCommand(site) !== "lint" &&
    fieldAt(readJson(site.survey, sign), "formatter", "enabled") !== false
  );
}

/** Where the project's scripts give Prettier only globs such as `src/*.{ts,css}`. */
function kindsNamedInCalls(site: Site): string[] | undefined {
  const kinds = callsOf(site, "prettier")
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
  const named = kinds.filter((kind) => kind !== undefined);
  return named.length > 0 && named.length === kinds.length ? named.join().split(",") : undefined;
}
