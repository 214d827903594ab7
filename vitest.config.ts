import { defineConfig } from "vitest/config";

export default defineConfig({
  // Many tests start the built command or the native toolchain, on machines with few cores.
  test: {
    exclude: ["**/node_modules/**", "dist/**"],
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
