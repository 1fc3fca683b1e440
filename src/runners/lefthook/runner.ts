// How to recognise lefthook: its packages, its hook scripts and the names of its configs.
import type { Runner } from "../runner.js";

export const lefthook: Runner = {
  name: "lefthook",
  scriptSignature: /^call_lefthook (run )?["\w]/m,
  packages: [
    "lefthook",
    "@evilmartians/lefthook",
    "@evilmartians/lefthook-installer",
    "@arkweid/lefthook",
  ],
  installCommands: [/lefthook install(?: [\w-]+)*/],
  isReplaceable: true,
};

/** lefthook adds this suffix to the name of a hook that it finds, and never calls that hook. */
export const displacedSuffix = ".old";

export function isLocalConfig(name: string): boolean {
  return /^\.?lefthook-local\./.test(name);
}

const namesFor = (stem: string): string[] =>
  ["yml", "yaml", "json", "jsonc", "toml"].flatMap((extension) =>
    ["", ".", ".config/"].map((start) => `${start}${stem}.${extension}`),
  );
export const lefthookConfigNames = namesFor("lefthook");
export const localConfigNames = namesFor("lefthook-local");
