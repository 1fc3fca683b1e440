// Recognises the files that people type: code, markup, prose and configuration. Formats that programs
// mostly write, such as CSV and those of CAD tools, are left out, and so is any that is in doubt.
import { once } from "../../system/collections.js";
import { baseName } from "../../text/paths.js";

const code = `
  ada adb ads agda apex asm astro awk bash bat bats bazel bb bbappend bbclass bicep bzl c c++ cc cjs
  cl clj cljc cljs cmake cmd cob coffee comp cpp cppm cr cs csh cshtml csx cts cu cue cuh cxx d dart
  dhall dts dtsi el elm erl ex exs f f03 f08 f90 f95 fish frag fs fsi fsx gd gdshader gemspec gleam
  glsl gn gni go gql gradle graphql groovy h h++ hcl hh hlsl hpp hrl hs hx hxx idl idr inc inl ino ipp
  java jl js jsonnet jsx ksh kt kts ld lean lhs libsonnet lisp lua luau m m4 mak metal mjs mk ml mli
  mm mts nf nim nix nu odin pas php pl pm pp prisma proto ps1 psd1 psm1 purs pxd py pyi pyw pyx qml r
  rake raku razor rb rego res rkt rs s sbt scad scala scm sh shader smk sol sparql sql star sv svelte
  svh swift tcl tf tfvars thrift tpp ts tsx v vala vb vert vh vhd vhdl vim vue wgsl zig zsh`;
const markup = `
  css ejs erb haml hbs heex htm html j2 jinja jinja2 jsp less liquid mustache njk pug sass scss slim
  styl tmpl tpl twig xaml xsl xslt`;
const prose = `
  adoc asciidoc cls dtx feature ltx markdown md mdx org pod qmd rdoc rmd rst sty tex texi txt typ`;
const configuration = `
  ac am cabal cfg cnf conf containerfile csproj desktop dockerfile env fsproj gitattributes gitignore
  ini json5 jsonc properties props service spec targets toml yaml yml`;

const extensions = once(
  () => new Set([code, markup, prose, configuration].join(" ").trim().split(/\s+/)),
);

const names = [
  // Without an extension: Makefile, configure, LICENSE-MIT and .gitignore, but not sym-lib-table.
  /^([^.-]+|[A-Z_-]+|\.[\w-]+)$/,
  /^((Docker|Container|Jenkins|Make)file|README|\.env)\b|^(go\.(mod|work)|meson\.build)$/,
  // Most JSON and XML is exported, but manifests and configuration are typed.
  /^(\..*|.*config.*|package|composer|deno|manifest|renovate)\.json$/i,
  /^(pom|build|AndroidManifest|.*config.*)\.xml$/i,
];

/** Whether the file's name is known as one of a format that people type. */
export function hasTypedName(path: string): boolean {
  const name = baseName(path).replace(/(?<=.)\.(in|example|sample|dist|template)$/, "");
  const extension = /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  return extensions().has(extension) || names.some((pattern) => pattern.test(name));
}
