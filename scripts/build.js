// Bundles the package into dist/, with every dependency inside, so that users install only one.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "rolldown";

process.chdir(join(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });

const shared = {
  platform: "node",
  transform: { define: { BUILD_ID: JSON.stringify(digestOfSources()) }, target: "node20.19" },
  // Their default entries are UMD wrappers, which cannot be bundled.
  resolve: { mainFields: ["module", "main"] },
  // Only cosmiconfig's loader for executable configs asks for it, and that is never used.
  external: ["typescript"],
};
const bundles = await Promise.all([
  build({
    ...shared,
    input: {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      rehearse: "src/commands/watch/background-main.ts",
    },
    output: { dir: "dist", format: "esm", chunkFileNames: "chunks/[name]-[hash].js" },
  }),
  build({
    ...shared,
    input: { hook: "src/hook/load-bundle.ts" },
    output: { dir: "dist", format: "cjs", entryFileNames: "[name].cjs" },
  }),
  build({
    ...shared,
    input: { main: "src/hook/main.ts" },
    // A table that a dependency of execa builds as it loads, and that nothing reads.
    treeshake: { manualPureFunctions: ["getSignalsByNumber"] },
    output: {
      dir: "dist/hook",
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name].cjs",
      dynamicImportInCjs: false,
      // Less to read at each start. Names stay, for STAGEGATE_DEBUG.
      minify: { mangle: false },
      // One character beyond Latin-1 doubles the size of the whole source in V8's memory.
      charset: "ascii",
    },
  }),
]);
chmodSync("dist/cli.js", 0o755);
writeTypes();
writeLicences(bundles);

function digestOfSources() {
  const hash = createHash("sha256");
  for (const name of ["package.json", "package-lock.json", "scripts/build.js"])
    hash.update(readFileSync(name));
  const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
  for (const name of files.sort()) hash.update(readFileSync(join("src", name)));
  return hash.digest("hex").slice(0, 16);
}

function writeTypes() {
  const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--noCheck"];
  execFileSync(process.execPath, [compiler, ...options, "--outDir", "dist/all-types"], {
    stdio: "inherit",
  });
  mkdirSync("dist/types/report", { recursive: true });
  for (const name of ["index.d.ts", "report/types.d.ts"])
    cpSync(`dist/all-types/${name}`, `dist/types/${name}`);
  rmSync("dist/all-types", { recursive: true });
}

function writeLicences(results) {
  const modules = results.flatMap(({ output }) => output.flatMap((chunk) => chunk.moduleIds ?? []));
  const folders = modules.flatMap(
    (id) => /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(78)}\n`));
}
