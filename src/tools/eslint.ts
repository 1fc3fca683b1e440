// ESLint: how to detect it, the task that `init` writes for a flat or a legacy config, and how to
// read its output.
import { baseName, parentFolder } from "../text/paths.js";
import {
  dependsOn,
  filesNamed,
  findOptions,
  findPathOptions,
  hasVersionAtLeast,
  manifestsWithKey,
} from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import type { TaskDraft, ToolUsage, StarterTool } from "./types.js";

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

export const eslint: StarterTool = {
  name: "eslint",
  title: "ESLint",
  package: "eslint",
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
  output: { fatalForFile: /^Parsing error\b/, strictOptions: /--max-warnings\b/ },
  artifacts: { builds: [".eslintcache"] },
};

function withFlatConfig(usage: ToolUsage): Pick<TaskDraft, "options" | "files" | "needsOwnFolder"> {
  const supported = Object.entries(languages).filter(([, names]) =>
    dependsOn(usage.project, names),
  );
  return {
    options: [
      "--fix --format json",
      ...findOptions(usage, "eslint", /--flag[= ]\w+/),
      ...(hasVersionAtLeast(usage, "eslint", 8, 51)
        ? ["--no-warn-ignored", ...findOptions(usage, "eslint", /--max-warnings[= ]0/)]
        : ["--quiet"]),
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
    // Only --quiet stops the warning about an ignored file on the command line.
    options: [
      "--fix --format json --quiet",
      ...findPathOptions(usage, "eslint", /--(ignore-path|rulesdir)/),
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
