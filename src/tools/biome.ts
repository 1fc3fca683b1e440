// Biome: how to detect it, the task that `init` writes for it, and how to read its output.
import { fieldAt } from "../system/collections.js";
import {
  nearestCalls,
  filesNamed,
  hasVersionAtLeast,
  manifestsDependingOn,
  detectNearest,
} from "./support/detect.js";
import { extensionGlobs, scriptExtensions } from "./support/globs.js";
import { keepOptions } from "./support/options.js";
import type { ToolUsage, StarterTool } from "./types.js";

export const biomeExtensions = `${scriptExtensions},json,jsonc,css,graphql`;

export const biome: StarterTool = {
  name: "biome",
  title: "Biome",
  package: "@biomejs/biome",
  configs: ["biome.json", "biome.jsonc"],
  packages: "node",
  detect: (project) => [
    ...filesNamed(project, /^\.?biome\.jsonc?$/),
    ...manifestsDependingOn(project, "@biomejs/biome"),
  ],
  task(usage) {
    const command = biomeCommand(usage);
    const hasFindings = command !== "format" && hasVersionAtLeast(usage, "@biomejs/biome", 2, 4);
    return {
      description: `${{ check: "checks and fixes", lint: "lints", format: "formats" }[command]} the files that it knows`,
      program: "biome",
      options: [
        command,
        hasVersionAtLeast(usage, "@biomejs/biome", 1, 8) || command === "format"
          ? "--write"
          : "--apply",
        "--no-errors-on-unmatched --files-ignore-unknown=true",
        ...keepOptions(usage, "biome", {
          commands: command === "check" ? /^(check|ci)$/ : new RegExp(`^${command}$`),
          dropped:
            "--write --fix --apply --apply-unsafe --unsafe --staged --changed --verbose --no-errors-on-unmatched",
          droppedWithValue:
            "--reporter --reporter-file --colors --since --max-diagnostics --log-level --files-ignore-unknown",
          withPath: "--config-path",
        }),
        hasFindings && "--reporter=sarif",
        "{files}",
      ],
      // Where Prettier formats components, Biome would format their scripts another way.
      files: extensionGlobs(
        biomeExtensions,
        (command === "lint" || !detectNearest(usage, "prettier")) && "vue,svelte,astro",
      ),
      fix: true,
      ...(hasFindings && { format: "sarif", existing: "warn" }),
    };
  },
  output: {
    noise:
      /^(Checked|Found|Skipped) \d+ |^(check|lint|ci) ━|Some (errors|warnings) were emitted while/,
    fatalForFile: /\(parse\)( \[error\])?$/,
    warnings: { strictSettings: /--error-on-warnings\b/ },
  },
};

/**
 * A project that only ever calls `biome lint` or `biome format` leaves the other job to another
 * tool.
 */
function biomeCommand(usage: ToolUsage): "check" | "lint" | "format" {
  const commands = nearestCalls(usage, "biome").map(([command]) => command);
  const only = (command: string, other: string): boolean =>
    commands.includes(command) && ![other, "check", "ci"].some((name) => commands.includes(name));
  return only("lint", "format") ? "lint" : only("format", "lint") ? "format" : "check";
}

export function isFormattedByBiome(usage: ToolUsage): boolean {
  const evidence = detectNearest(usage, biome.name);
  return (
    evidence !== undefined &&
    biomeCommand(usage) !== "lint" &&
    fieldAt(usage.project.readJson(evidence), "formatter", "enabled") !== false
  );
}
