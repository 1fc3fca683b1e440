export const vitestConfigs = ["vitest.config", "vite.config", "vitest.workspace"].flatMap((stem) =>
  ["ts", "js", "mts", "mjs"].map((extension) => `${stem}.${extension}`),
);

export function setupPackagesIn(config: string): string[] {
  const values = config.match(/\bsetupFiles\b["']?\s*[:=]\s*(\[[^\]]*|[^,\n]*)/g) ?? [];
  return values.flatMap((value) =>
    Array.from(
      value.matchAll(/["'`](?:\.\/)?(?:node_modules\/)?((?:@[\w.-]+\/)?\w[\w.-]*)/g),
      ([, name = ""]) => name,
    ),
  );
}
