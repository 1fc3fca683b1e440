import { defineConfig } from "vitest/config";

export default defineConfig({
  define: { BUILD_ID: JSON.stringify("source") },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/isolate.ts",
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
  },
});
