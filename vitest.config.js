import { defineConfig } from "vitest/config";

// What `npm run test:quick` runs: no registry, and none of the files that start the most processes.
// released/ still takes a commit through every hook, a task, a fix and an undo.
const quick = [
  "test/{cli,examples,formats,fuzz,generated,install,manual,policy}.test.ts",
  "test/adoption/{expressions,migrate}.test.ts",
  "test/checks/!(against-git).test.ts",
  "test/released/*.test.ts",
];

export default defineConfig(({ mode }) => ({
  define: { BUILD_ID: JSON.stringify("source") },
  test: {
    include: mode === "quick" ? quick : ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/isolate.ts",
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
  },
}));
