// Finds the generated files that git ignores but the code imports, so that `init` can list them
// under `copy`.
import { unique } from "../../system/collections.js";
import { parentFolder } from "../../text/paths.js";
import { manifestsDependingOn } from "../../tools/support/detect.js";
import type { ScannedProject } from "../../tools/types.js";

/**
 * The files that each framework generates for the type checker. A new clone has none of them yet.
 */
const frameworks = {
  "@sveltejs/kit": [".svelte-kit"],
  nuxt: [".nuxt"],
  astro: [".astro"],
  "@react-router/dev": [".react-router"],
  expo: ["expo-env.d.ts", ".expo/types"],
  // The rest of .next is build output, and large.
  next: ["next-env.d.ts", ".next/types", ".next/dev/types"],
};

const generatedSource = /(^|\/)(_*generated_*|_version\.py|[^/]+\.(d|gen|generated)\.ts)$/;

/** Ignored files that the project's code imports, as entries for `copy`. */
export function generatedPaths(project: ScannedProject): string[] {
  const expected = Object.entries(frameworks).flatMap(([name, paths]) =>
    manifestsDependingOn(project, name).flatMap((manifest) =>
      paths
        .filter((path) => !project.isTracked(parentFolder(manifest) + path))
        .map((path) => (path.includes("/") ? parentFolder(manifest) + path : path)),
    ),
  );
  // A .d.ts file beside its source is build output, and a stale copy could hide a problem.
  const isBuilt = (path: string): boolean =>
    ["ts", "tsx", "js"].some(
      (kind) => path.endsWith(".d.ts") && project.isTracked(path.replace(/d\.ts$/, kind)),
    );
  const found = project.ignored.filter(
    (path) =>
      generatedSource.test(path) &&
      !isBuilt(path) &&
      !expected.some((entry) => `/${path}`.endsWith(`/${entry}`)),
  );
  // `copy` takes no globs, and so refuses a name that looks like one.
  return unique([...expected, ...found]).filter((path) => !/[*?\\]/.test(path));
}
