// The names of file types are pre-commit's, so that its configs mean the same here.
import { groupBy, once, unique } from "../system/collections.js";
import { baseName } from "../text/names.js";
import { isRegularFile, modes, type Change, type Entry, type Snapshot } from "./types.js";

export interface TypeFilter {
  types?: string[];
  "types-or"?: string[];
  "exclude-types"?: string[];
}

// `type=a,b` lists its extensions. A bare word is a type and its one extension.
const textTypes =
  "asciidoc=adoc,asciidoc astro bash=bash,bats batch=bat,cmd bats bazel=bazel,bzl c=c,h c#=cs c++=cc,cpp,cxx,h,hh,hpp,hxx,inl,ino,mm clojure=clj,cljc,cljs,edn cmake coffee css csv cuda=cu,cuh cython=pxd,pxi,pyx dart diff=diff,patch dockerfile elixir=ex,exs elm erb erlang=erl,hrl fish go graphql groovy=gradle,groovy haskell=hs hcl header=h,hh,hpp,hxx html=htm,html,xhtml ini java java-properties=properties javascript=cjs,js,mjs jinja=j2,jinja,jinja2 json=geojson,ipynb,json,jsonld,webmanifest json5 jsonnet=jsonnet,libsonnet jsx julia=jl jupyter=ipynb kotlin=kt,kts less lua makefile=make,mk markdown=markdown,md mdx nix objective-c=m ocaml=ml,mli perl=pl,pm php=php,phtml plain-text=txt pofile=po,pot powershell=ps1,psd1,psm1 proto pyi python=gyp,gypi,py,tac,wsgi r rst ruby=gemspec,rake,rb rust=rs sass scala=sbt,sc,scala scss shell=bash,bats,csh,ksh,sh,zsh solidity=sol sql svelte svg swift terraform=tf,tfvars tex=sty,tex toml ts=cts,mts,ts tsv tsx vue xml=csproj,gpx,kml,resx,svg,urdf,vbproj,vcxproj,xhtml,xml,xsd,xsl yaml=eyaml,yaml,yml zig zsh";
const binaryTypes =
  "gif gzip=gz,tgz icon=ico jar jpeg=jpeg,jpg pdf png tar tiff=tif,tiff webp wheel=whl zip=jar,whl,zip";
const imageExtensions = "image=avif,bmp,gif,jpeg,jpg,png,svg,tif,tiff,webp";

const typesOfNames: [name: RegExp, type: string][] = [
  [/^(Dockerfile|Containerfile)(\.|$)/, "dockerfile"],
  [/^(GNUm|M|m)akefile(\.|$)/, "makefile"],
  [/^(BUILD|WORKSPACE)$/, "bazel"],
  [/^CMakeLists\.txt$/, "cmake"],
  [/^(Gemfile|Rakefile|Vagrantfile)$/, "ruby"],
  [/^Jenkinsfile$/, "groovy"],
  [/^(Pipfile|(Cargo|poetry|uv|pdm)\.lock)$/, "toml"],
  [/^(Pipfile\.lock|composer\.lock|\.babelrc|\.bowerrc|\.jshintrc)$/, "json"],
  [/^\.(clang-format|clang-tidy|yamllint)$/, "yaml"],
  [/^(setup\.cfg|\.isort\.cfg|\.flake8|\.coveragerc|\.?pylintrc)$/, "ini"],
  [/^(\.(bash(rc|_profile|_aliases)|envrc|z(shrc|shenv|profile|login|logout))|PKGBUILD)$/, "shell"],
  [/^wscript$/, "python"],
  [/^(README|LICENSE|COPYING|AUTHORS|NOTICE|NEWS|CHANGELOG|CONTRIBUTING)$/, "plain-text"],
  [/^go\.mod$/, "go-mod"],
  [/^go\.sum$/, "go-sum"],
  [/^\.gitignore$/, "gitignore"],
];

const typesOfInterpreters: Record<string, string[]> = {
  ...Object.fromEntries(
    ["bash", "dash", "ksh", "sh", "zsh"].map((shell) => [shell, ["shell", shell]]),
  ),
  ...Object.fromEntries(
    ["perl", "php", "python", "ruby"].map((language) => [language, [language]]),
  ),
  node: ["javascript"],
};

const typesOfExtensions = once(() => {
  const pairs = (table: string, ...more: string[]): { extension: string; types: string[] }[] =>
    table.split(" ").flatMap((word) => {
      const [type = "", extensions = type] = word.split("=");
      return extensions.split(",").map((extension) => ({ extension, types: [type, ...more] }));
    });
  return groupBy(
    [...pairs(textTypes, "text"), ...pairs(binaryTypes, "binary"), ...pairs(imageExtensions)],
    ({ extension }) => extension,
  );
});

export const fileTypeNames = once(() =>
  unique([
    ...["file", "symlink", "directory", "executable", "non-executable"],
    ...[...typesOfExtensions().values()].flat().flatMap(({ types }) => types),
    ...typesOfNames.map(([, type]) => type),
    ...Object.values(typesOfInterpreters).flat(),
  ]),
);

/** Keeps the files of these types. Content is read only where the name and the mode do not tell. */
export async function selectTypes<Item extends Entry & Partial<Pick<Change, "size">>>(
  items: Item[],
  { types = [], "types-or": anyOf = [], "exclude-types": excluded = [] }: TypeFilter,
  { blobs }: Pick<Snapshot, "blobs">,
  largest: number,
): Promise<Item[]> {
  const asked = [...types, ...anyOf, ...excluded];
  if (asked.length === 0) return items;
  const known = new Map(items.map((item) => [item, typesByName(item)]));
  const asksEncoding = asked.includes("text") || asked.includes("binary");
  const unclear = items.filter(
    (item) =>
      isRegularFile(item) &&
      !known.get(item)?.some((type) => type === "text" || type === "binary") &&
      (asksEncoding || item.mode === modes.executable) &&
      (item.size ?? Infinity) <= largest,
  );
  const byBlob = groupBy(unclear, ({ oid }) => oid);
  await blobs.stream(unclear, (oid, content) => {
    for (const item of byBlob.get(oid) ?? [])
      known.get(item)?.push(...typesByContent(item, content));
  });
  return items.filter((item) => {
    const has = (type: string): boolean => known.get(item)?.includes(type) ?? false;
    return types.every(has) && (anyOf.length === 0 || anyOf.some(has)) && !excluded.some(has);
  });
}

function typesByName({ path, mode }: Entry): string[] {
  if (!isRegularFile({ mode })) return [mode === modes.symlink ? "symlink" : "directory"];
  const name = baseName(path);
  const extension = /.\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  return [
    "file",
    mode === modes.executable ? "executable" : "non-executable",
    ...typesOfNames.flatMap(([pattern, type]) => (pattern.test(name) ? [type, "text"] : [])),
    ...(typesOfExtensions().get(extension) ?? []).flatMap(({ types }) => types),
  ];
}

function typesByContent({ mode }: Entry, content: Buffer): string[] {
  const start = content.toString("latin1", 0, 1024);
  const interpreter =
    mode === modes.executable && /^#! *(?:\S*\/)?(?:env +(?:-S +)?)?([a-z]+)/.exec(start)?.[1];
  const isKnown = interpreter && Object.hasOwn(typesOfInterpreters, interpreter);
  return [
    /[\0-\x06\x0e-\x1a\x1c-\x1f\x7f]/.test(start) ? "binary" : "text",
    ...(isKnown ? (typesOfInterpreters[interpreter] ?? []) : []),
  ];
}
