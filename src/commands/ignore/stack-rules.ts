// The ignore rules that `stagegate ignore --suggest` proposes for each language or framework.
import type { Stack } from "../../checks/file-kinds/manifests.js";

/**
 * A leading slash limits a rule to the manifest's folder. Names such as `build` get one, since a
 * source folder elsewhere may have the same name.
 */
export const stackRules: Record<Stack, string[]> = {
  node: ["node_modules/"],
  next: [".next/"],
  nuxt: [".nuxt/", "/.output/"],
  svelte: [".svelte-kit/"],
  astro: [".astro/", "/dist/"],
  angular: [".angular/", "/dist/"],
  turbo: [".turbo/"],
  docusaurus: [".docusaurus/", "/build/"],
  python: ["__pycache__/", ".venv/", "*.egg-info/"],
  cargo: ["/target/"],
  maven: ["/target/"],
  gradle: [".gradle/", "/build/", "/local.properties"],
  dotnet: ["/bin/", "/obj/"],
  solution: [".vs/"],
  cmake: ["/build/"],
  swift: [".build/"],
  xcode: ["xcuserdata/"],
  cocoapods: ["/Pods/"],
  dart: [".dart_tool/", "/build/"],
  ruby: ["/.bundle/", "/vendor/bundle/"],
  composer: ["/vendor/"],
  elixir: ["/_build/", "/deps/"],
  ocaml: ["/_build/"],
  haskell: ["dist-newstyle/", ".stack-work/"],
  zig: [".zig-cache/", "zig-out/"],
  elm: ["elm-stuff/"],
  r: [".Rproj.user/", ".Rhistory", ".RData"],
  terraform: [".terraform/", "*.tfstate", "*.tfstate.*"],
  terragrunt: [".terragrunt-cache/"],
  cdk: ["cdk.out/"],
  serverless: [".serverless/"],
  vagrant: [".vagrant/"],
  unity: ["/Library/", "/Temp/", "/Logs/", "/UserSettings/"],
  unreal: ["/Binaries/", "/Intermediate/", "/Saved/", "DerivedDataCache/"],
  godot: [".godot/"],
  jekyll: ["/_site/", ".jekyll-cache/"],
  mkdocs: ["/site/"],
};

/** In these stacks, nested manifests belong to the outermost one and share its output folder. */
export const builtFromTop: Stack[] = ["cargo", "cmake", "elixir", "ocaml"];
