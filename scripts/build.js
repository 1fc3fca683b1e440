// Bundles the package into dist/, with every dependency inside, so that users install only one.
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
    input: { index: "src/index.ts", "background-run": "src/commands/watch/background-main.ts" },
    output: { dir: "dist", format: "esm", chunkFileNames: "chunks/[name]-[hash].js" },
  }),
  build({
    ...shared,
    input: "src/cli/load-bundle.ts",
    output: { file: "dist/cli.js", format: "esm" },
  }),
  build({
    ...shared,
    input: "src/hook/load-bundle.ts",
    output: { file: "dist/hook.cjs", format: "cjs" },
  }),
  buildForLoader("src/cli/main.ts", "dist/cli"),
  buildForLoader("src/hook/main.ts", "dist/hook"),
]);
chmodSync("dist/cli.js", 0o755);
writeTypes();
writeLicences(bundles);

/** A bundle in the form that src/system/bundle-loader.ts runs. */
function buildForLoader(main, dir) {
  return build({
    ...shared,
    input: { main },
    plugins: [skipUnreadHelp(), deferStringWidth()],
    // yargs calls this only for a config file's `extends`, and is given no config file.
    transform: {
      ...shared.transform,
      define: { ...shared.transform.define, "import.meta.resolve": "undefined" },
    },
    // What the hook loads on first need, a command may have loaded already.
    checks: { ineffectiveDynamicImport: false },
    // A table that a dependency of execa builds as it loads, and that nothing reads.
    treeshake: { manualPureFunctions: ["getSignalsByNumber"] },
    output: {
      dir,
      format: "cjs",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name].cjs",
      dynamicImportInCjs: false,
      // Less to read at each start. Names stay, for STAGEGATE_DEBUG.
      minify: { mangle: false },
      // One character beyond Latin-1 doubles the size of the whole source in V8's memory.
      charset: "ascii",
    },
  });
}

/**
 * yargs lays out the help of every command that it runs, in case the command fails and the help is
 * then shown. That takes a fifth of a command's time, and our failures show no help.
 */
function skipUnreadHelp() {
  const call = "yargs.getInternalMethods().getUsageInstance().cacheHelpMessage();";
  return {
    name: "skip-unread-help",
    transform: {
      filter: { id: /yargs[/\\]build[/\\]lib[/\\]command\.js$/ },
      handler: (code) => code.replace(call, ""),
    },
  };
}

/** Only help text needs string-width, which builds Unicode tables for 40 ms as it loads. */
function deferStringWidth() {
  const prefix = "\0deferred:";
  return {
    name: "defer-string-width",
    resolveId: {
      filter: { id: /^string-width$/ },
      async handler(name, importer) {
        return prefix + (await this.resolve(name, importer)).id;
      },
    },
    load: {
      filter: { id: /^\0deferred:/ },
      handler: (id) =>
        `export default (...args) => require(${JSON.stringify(id.slice(prefix.length))}).default(...args);`,
    },
  };
}

function digestOfSources() {
  const hash = createHash("sha256");
  for (const name of ["package.json", "package-lock.json", "scripts/build.js"])
    hash.update(readFileSync(name));
  const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
  for (const name of files.sort()) hash.update(readFileSync(join("src", name)));
  return hash.digest("hex").slice(0, 16);
}

/** The public types are in two files, so the compiler need not read the rest. */
function writeTypes() {
  const typescript = createRequire(import.meta.url)("typescript");
  mkdirSync("dist/types/report", { recursive: true });
  for (const name of ["index", "report/types"]) {
    const fileName = `src/${name}.ts`;
    const source = readFileSync(fileName, "utf8");
    const { outputText, diagnostics } = typescript.transpileDeclaration(source, { fileName });
    if (diagnostics.length > 0) throw new Error(`${fileName} has an export without a type`);
    writeFileSync(`dist/types/${name}.d.ts`, outputText);
  }
}

function writeLicences(results) {
  const modules = results
    .flatMap(({ output }) => output.flatMap((chunk) => chunk.moduleIds ?? []))
    .filter((id) => !id.startsWith("\0"));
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
