import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: "100%",
    // No module keeps state, and sharing them keeps the engines compiled from file to file.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
