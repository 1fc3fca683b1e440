// Terraform and OpenTofu: what `init` leaves in a folder, and which settings that depends on.
import type { Tool } from "./types.js";

export const terraform: Tool = {
  name: "terraform",
  command: "terraform|tofu",
  artifacts: {
    state: {
      // `init` writes the lock file if the project has none, and its providers are unusable without.
      names: [".terraform", ".terraform.lock.hcl"],
      files:
        /\.((tf|tofu)(\.json)?|hcl|tfbackend)$|(^|\/)\.(terraformrc|(terraform|opentofu)-version|tool-versions)$/,
      settingsIn: (text, path) => (/\.(tf|tofu)$/.test(path) ? initSettingsIn(text) : text),
    },
  },
};

/**
 * The backend, the modules and the providers that a file asks for. A resource asks for the provider
 * that its type starts with.
 */
function initSettingsIn(text: string): string {
  const settings = /^[ \t]*terraform\s*\{[^]*?(^\}|$(?![^]))/gm;
  // A comment's marks count, since they can turn any of the others off.
  const lines = /^[ \t]*module\s.*|\b(source|version|provider)\s*=.*|\/\*|\*\//gm;
  const providers = /^[ \t]*(?:resource|data|ephemeral|provider)\s+"?([a-z\d-]+)/gim;
  return [
    ...(text.match(settings) ?? []),
    ...(text.match(lines) ?? []),
    ...new Set(Array.from(text.matchAll(providers), ([, name]) => name).sort()),
  ].join("\n");
}
