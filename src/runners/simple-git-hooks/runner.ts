// How to recognise simple-git-hooks: its hook scripts, and the names of its configs.
import type { Runner } from "../runner.js";

export const simpleGitHooks: Runner = {
  name: "simple-git-hooks",
  scriptSignature: /^if \[ "\$SKIP_SIMPLE_GIT_HOOKS" = /m,
  packages: ["simple-git-hooks"],
  installCommands: [/simple-git-hooks(?: [\w./-]+)?/],
  isReplaceable: true,
};

/** The config names, in the order in which simple-git-hooks tries them. package.json comes last. */
export const simpleGitHooksConfigs = [".", ""].flatMap((start) =>
  ["cjs", "js", "mjs", "json"].map((end) => `${start}simple-git-hooks.${end}`),
);

export function isConfiguredInManifest(manifest: string): boolean {
  return /"simple-git-hooks"\s*:\s*\{/.test(manifest);
}

/**
 * Whether the package's install scripts run simple-git-hooks without stagegate after it.
 * simple-git-hooks deletes every hook that is not its own.
 */
export function wipesHooksAtInstall({
  postinstall = "",
  prepare = "",
}: Record<string, string>): boolean {
  return /simple-git-hooks(?![^]*stagegate)/.test(`${postinstall}\n${prepare}`);
}

/** The whole script that versions before 2.10 wrote for a command. It has no signature. */
export function unsignedScript(command: string): string {
  return `#!/bin/sh\n${command}`;
}
