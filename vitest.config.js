import { availableParallelism } from "node:os";
import { configDefaults, defineConfig } from "vitest/config";

const toolTests = "test/**/*.tools.test.ts";
const suite = (test) => ({
  define: { BUILD_ID: JSON.stringify("source") },
  test: {
    setupFiles: "test/support/isolate.ts",
    // Loading the source anew for each file would take a minute.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 300_000,
    ...test,
  },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    // Some tests mostly wait, so one more worker than cores keeps them all busy.
    maxWorkers: availableParallelism() + 1,
    projects: [
      suite({
        name: "core",
        include: ["test/**/*.test.ts"],
        exclude: [...configDefaults.exclude, toolTests],
      }),
      suite({ name: "tools", include: [toolTests], globalSetup: "test/locked-tools/install.js" }),
    ],
  },
});
