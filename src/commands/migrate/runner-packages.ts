import { dependenciesOf } from "../../project/manifests.js";
import type { Project } from "../../project/project.js";
import { runnerPackages } from "../../runners/registry.js";
import { readManifest } from "../../text/manifest.js";

export function runnerPackagesOf(project: Project, path: string): string[] {
  return dependenciesOf(project, path).filter((name) => runnerPackages.includes(name));
}

/** A config inside package.json has its tool's name for a key. */
export function runnerKeysOf(project: Project, path: string): string[] {
  return Object.keys(readManifest(project, path)).filter((key) => runnerPackages.includes(key));
}
