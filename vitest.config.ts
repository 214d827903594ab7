import { defineConfig } from "vitest/config";

export default defineConfig({
  // Many tests start the built command or the native toolchain, on machines with few cores.
  test: { exclude: ["**/node_modules/**", "dist/**"], testTimeout: 180_000, hookTimeout: 180_000 },
});
