import { defineConfig } from "vitest/config";

export default defineConfig({
  // Vite would load graphql's ES build beside the CommonJS one that Node gives to Yoga, and their errors differ.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    globalSetup: ["test/support/global-setup.ts"],
    setupFiles: ["test/support/built-threads.ts"],
    // The default leaves a core idle, which on a small machine doubles the time.
    maxWorkers: "100%",
    // These only catch hangs. Speed is measured in the benchmarks.
    testTimeout: 90_000,
    hookTimeout: 90_000,
  },
});
