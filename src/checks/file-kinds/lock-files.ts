// Recognises the lock files of package managers by name.
import { baseName } from "../../text/paths.js";

const lockNames = [
  // JavaScript
  "package-lock.json npm-shrinkwrap.json yarn.lock pnpm-lock.yaml shrinkwrap.yaml bun.lock",
  "bun.lockb deno.lock",
  // Python and R
  "poetry.lock uv.lock pdm.lock Pipfile.lock pixi.lock pylock.toml conda-lock.yml conda-lock.yaml",
  "requirements.lock requirements-dev.lock renv.lock packrat.lock",
  // Apple and Dart
  "Podfile.lock Package.resolved Cartfile.resolved pubspec.lock",
  // .NET and the JVM
  "packages.lock.json packages-lock.json paket.lock gradle.lockfile maven_install.json",
  // Other languages
  "Cargo.lock go.sum go.work.sum Gopkg.lock glide.lock composer.lock symfony.lock Gemfile.lock",
  "gems.locked mix.lock rebar.lock conan.lock shard.lock cabal.project.freeze stack.yaml.lock",
  "Manifest.toml cpanfile.snapshot spago.lock",
  // Builds and infrastructure
  "MODULE.bazel.lock Cargo.Bazel.lock cargo-bazel-lock.json flake.lock devbox.lock mise.lock",
  ".terraform.lock.hcl Chart.lock spack.lock",
];
const known = new Set(lockNames.join(" ").split(" "));
const variants = /^pylock\..+\.toml$|.\.(conda-lock\.ya?ml|gemfile\.lock|py\.lock)$/;

/** Whether the file records exact package versions. Such a file belongs in git, however large. */
export function isLockFile(path: string): boolean {
  const name = baseName(path);
  return known.has(name) || variants.test(name);
}
