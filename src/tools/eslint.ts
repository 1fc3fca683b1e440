// ESLint: how to detect it, the task that `init` writes for a flat or a legacy config, and how to
// read its output.
import { baseName, parentFolder } from "../text/names.js";
import {
  dependsOn,
  filesNamed,
  givenOptions,
  givenPaths,
  isAtLeast,
  manifestsWithKey,
} from "./support/detect.js";
import { ofKinds } from "./support/globs.js";
import type { Draft, Site, StarterTool } from "./tool.js";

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
    const older = [
      ...filesNamed(project, /^\.eslintrc(\.(c?js|json|ya?ml))?$/),
      ...manifestsWithKey(project, "eslintConfig"),
    ];
    // Below a flat config, ESLint reads no legacy config.
    return [
      ...flat,
      ...older.filter((path) => !flat.some((one) => path.startsWith(parentFolder(one)))),
    ];
  },
  task: (site) => ({
    description: "lints, and fixes what it can",
    program: "eslint",
    ...(flatConfig.test(baseName(site.evidence)) ? withFlatConfig(site) : withOlderConfig(site)),
    fix: true,
    format: "eslint",
    existing: "warn",
    cache: true,
  }),
  followsImports: true,
  output: { fatalForFile: /^Parsing error\b/, strictOptions: /--max-warnings\b/ },
  artifacts: { builds: [".eslintcache"] },
};

function withFlatConfig(site: Site): Pick<Draft, "options" | "files" | "needsOwnFolder"> {
  const taught = Object.entries(languages).filter(([, names]) => dependsOn(site.project, names));
  return {
    options: [
      "--fix --format json",
      ...givenOptions(site, "eslint", /--flag[= ]\w+/),
      ...(isAtLeast(site, "eslint", 8, 51)
        ? ["--no-warn-ignored", ...givenOptions(site, "eslint", /--max-warnings[= ]0/)]
        : ["--quiet"]),
      "{files}",
    ],
    // With a flat config, ESLint skips the files that the config does not cover.
    files: ofKinds("js,jsx,mjs,cjs,ts,tsx,mts,cts", ...taught.map(([kinds]) => kinds)),
    needsOwnFolder: true,
  };
}

function withOlderConfig(site: Site): Pick<Draft, "options"> & Partial<Draft> {
  const { project, folder, evidence: evidence } = site;
  const readsTypeScript =
    dependsOn(project, /typescript-eslint|eslint.*typescript|^eslint-config-(next|react-app)$/) ||
    /typescript-eslint|"react-app"/.test(project.read(evidence) ?? "");
  return {
    // Only --quiet stops the warning about an ignored file on the command line.
    options: [
      "--fix --format json --quiet",
      ...givenPaths(site, "eslint", /--(ignore-path|rulesdir)/),
      "{files}",
    ],
    // With a legacy config, ESLint parses any file that it is given as JavaScript.
    files: ofKinds(
      "js,jsx,mjs,cjs",
      readsTypeScript && "ts,tsx",
      dependsOn(project, languages.vue) && "vue",
      dependsOn(project, languages.svelte) && "svelte",
    ),
    ...(isAtLeast(site, "eslint", 9) && { env: { ESLINT_USE_FLAT_CONFIG: "false" } }),
    needsOwnFolder: project.read(`${folder}.eslintignore`) !== undefined,
    disabledBecause: isAtLeast(site, "eslint", 10)
      ? "ESLint 10 and later read only an eslint.config.js"
      : undefined,
  };
}
