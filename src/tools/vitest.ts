// Vitest: the names of its config files, and the packages that a config loads as setup files.

export const vitestConfigs = ["vitest.config", "vite.config", "vitest.workspace"].flatMap((stem) =>
  ["ts", "js", "mts", "mjs"].map((extension) => `${stem}.${extension}`),
);

/** The names of the packages that `setupFiles` may refer to, in the text of a config. */
export function setupPackagesIn(config: string): string[] {
  const values = config.match(/\bsetupFiles\b["']?\s*[:=]\s*(\[[^\]]*|[^,\n]*)/g) ?? [];
  return values.flatMap((value) =>
    Array.from(
      value.matchAll(/["'`](?:\.\/)?(?:node_modules\/)?((?:@[\w.-]+\/)?\w[\w.-]*)/g),
      ([, name = ""]) => name,
    ),
  );
}
