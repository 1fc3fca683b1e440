// ESLint: how to detect it, the task that `init` writes for a flat or a legacy config, and how to
// read its output.
import { nodeLockFiles } from "../project/manifests.js";
import { baseName, parentFolder } from "../text/paths.js";
import { dependsOn, filesNamed, hasVersionAtLeast, manifestsWithKey } from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import { keepOptions } from "./support/options.js";
import { syntaxProbe, type TaskDraft, type ToolUsage, type StarterTool } from "./types.js";

const flatConfig = /^eslint\.config\.[cm]?[jt]s$/;

/** File extensions, and the packages that let ESLint read such files. */
const languages = {
  vue: /^(eslint-plugin-vue|@vue\/eslint-config|@nuxt(js)?\/eslint|@antfu\/eslint-config)/,
  svelte: /^eslint-plugin-svelte/,
  astro: /^eslint-plugin-astro$/,
  "json,jsonc": /^(@eslint\/json|eslint-plugin-jsonc?|@antfu\/eslint-config)$/,
  md: /^(@eslint\/markdown|eslint-plugin-markdown|@antfu\/eslint-config)$/,
  "yaml,yml": /^(eslint-plugin-yml|@antfu\/eslint-config)$/,
  css: /^@eslint\/css$/,
  html: /^(@html-eslint\/|(@angular-eslint\/|angular-eslint$))/,
};

const optionRules = {
  dropped:
    "--strict --no-cache --fix --fix-dry-run --cache --color --no-color --debug --stats --no-warn-ignored --no-error-on-unmatched-pattern",
  droppedWithValue:
    "--dir -d --file --ext -f --format -o --output-file --cache-location --cache-file --cache-strategy --concurrency",
  withPath:
    "-c --config --ignore-path --ignore-pattern --rulesdir --resolve-plugins-relative-to --suppressions-location",
};

export const eslint: StarterTool = {
  name: "eslint",
  title: "ESLint",
  package: "eslint",
  command: "eslint(_d)?",
  configs: [
    ...["js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `eslint.config.${extension}`),
    ...["", ".js", ".cjs", ".json", ".yaml", ".yml"].map((extension) => `.eslintrc${extension}`),
    ...[".eslintignore", "package.json", ...nodeLockFiles],
  ],
  packages: "node",
  detect(project) {
    const flat = filesNamed(project, flatConfig);
    const legacy = [
      ...filesNamed(project, /^\.eslintrc(\.(c?js|json|ya?ml))?$/),
      ...manifestsWithKey(project, "eslintConfig"),
    ];
    // Below a flat config, ESLint reads no legacy config.
    return [
      ...flat,
      ...legacy.filter((path) => !flat.some((config) => path.startsWith(parentFolder(config)))),
    ];
  },
  task: (usage) => ({
    description: "lints, and fixes what it can",
    program: "eslint",
    ...(flatConfig.test(baseName(usage.evidence))
      ? withFlatConfig(usage)
      : withLegacyConfig(usage)),
    fix: true,
    format: "eslint",
    existing: "warn",
    cache: true,
  }),
  followsImports: true,
  output: {
    signature: /^\[\{"filePath":/,
    noise: /^ESLint found too many warnings|^\d+ problems?$/,
    fatalForFile: /^Parsing error\b/,
    warnings: { label: /\[Warning(\/.*)?\]$/, strictSettings: /--max-warnings\b/ },
    harmless: /^File ignored (because of a matching ignore pattern|by default)\./,
  },
  probe: syntaxProbe(/\.[cm]?[jt]sx?$/),
  artifacts: { builds: [".eslintcache"] },
};

function withFlatConfig(usage: ToolUsage): Pick<TaskDraft, "options" | "files" | "needsOwnFolder"> {
  const supported = Object.entries(languages).filter(([, names]) =>
    dependsOn(usage.project, names),
  );
  return {
    options: [
      "--fix --format json",
      hasVersionAtLeast(usage, "eslint", 8, 51) && "--no-warn-ignored",
      ...keepOptions(usage, "(?:eslint|next lint)", optionRules),
      "{files}",
    ],
    // With a flat config, ESLint skips the files that the config does not cover.
    files: extensionGlobs(
      "js,jsx,mjs,cjs,ts,tsx,mts,cts",
      ...supported.map(([extensions]) => extensions),
    ),
    needsOwnFolder: true,
  };
}

function withLegacyConfig(usage: ToolUsage): Pick<TaskDraft, "options"> & Partial<TaskDraft> {
  const { project, folder, evidence } = usage;
  const readsTypeScript =
    dependsOn(project, /typescript-eslint|eslint.*typescript|^eslint-config-(next|react-app)$/) ||
    /typescript-eslint|"react-app"/.test(project.read(evidence) ?? "");
  return {
    options: [
      "--fix --format json",
      ...keepOptions(usage, "(?:eslint|next lint)", optionRules),
      "{files}",
    ],
    // With a legacy config, ESLint parses any file that it is given as JavaScript.
    files: extensionGlobs(
      "js,jsx,mjs,cjs",
      readsTypeScript && "ts,tsx",
      dependsOn(project, languages.vue) && "vue",
      dependsOn(project, languages.svelte) && "svelte",
    ),
    ...(hasVersionAtLeast(usage, "eslint", 9) && { env: { ESLINT_USE_FLAT_CONFIG: "false" } }),
    needsOwnFolder: project.read(`${folder}.eslintignore`) !== undefined,
    disabledBecause: hasVersionAtLeast(usage, "eslint", 10)
      ? "ESLint 10 and later read only an eslint.config.js"
      : undefined,
  };
}
