// Biome: how to detect it, the task that `init` writes for it, and how to read its output.
import { fieldAt } from "../system/collections.js";
import {
  callsOf,
  filesNamed,
  givenOptions,
  isAtLeast,
  manifestsNeeding,
  detectNearest,
} from "./support/detect.js";
import { ofKinds, scriptKinds } from "./support/globs.js";
import type { Site, StarterTool } from "./tool.js";

export const biomeKinds = `${scriptKinds},json,jsonc,css,graphql`;

export const biome: StarterTool = {
  name: "biome",
  title: "Biome",
  package: "@biomejs/biome",
  detect: (project) => [
    ...filesNamed(project, /^\.?biome\.jsonc?$/),
    ...manifestsNeeding(project, "@biomejs/biome"),
  ],
  task(site) {
    const command = biomeCommand(site);
    const hasFindings = command !== "format" && isAtLeast(site, "@biomejs/biome", 2, 4);
    return {
      description: `${{ check: "checks and fixes", lint: "lints", format: "formats" }[command]} the files that it knows`,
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
      files: ofKinds(
        biomeKinds,
        (command === "lint" || !detectNearest(site, "prettier")) && "vue,svelte,astro",
      ),
      fix: true,
      ...(hasFindings && { format: "sarif", existing: "warn" }),
    };
  },
  output: { fatalForFile: /\(parse\)( \[error\])?$/, strictOptions: /--error-on-warnings\b/ },
};

/**
 * A project that only ever calls `biome lint` or `biome format` leaves the other job to another
 * tool.
 */
function biomeCommand(site: Site): "check" | "lint" | "format" {
  const commands = callsOf(site, "biome").map(([command]) => command);
  const only = (command: string, other: string): boolean =>
    commands.includes(command) && ![other, "check", "ci"].some((one) => commands.includes(one));
  return only("lint", "format") ? "lint" : only("format", "lint") ? "format" : "check";
}

export function isFormattedByBiome(site: Site): boolean {
  const evidence = detectNearest(site, biome.name);
  return (
    evidence !== undefined &&
    biomeCommand(site) !== "lint" &&
    fieldAt(site.project.readJson(evidence), "formatter", "enabled") !== false
  );
}
