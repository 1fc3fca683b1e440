// Finds other hook runners in a package.json: their packages, and their inline configs.
import { dependencyNames } from "../../project/manifests.js";
import type { Project } from "../../project/project.js";
import { runnerPackages } from "../../runners/registry.js";
import { readManifest } from "../../text/package-json.js";

export function runnerDependencies(project: Project, path: string): string[] {
  return dependencyNames(project, path).filter((name) => runnerPackages.includes(name));
}

/** The keys that hold a runner's config. Each key is the name of the runner's package. */
export function runnerConfigKeys(project: Project, path: string): string[] {
  return Object.keys(readManifest(project, path)).filter((key) => runnerPackages.includes(key));
}
