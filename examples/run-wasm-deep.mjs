// Runs run-wasm.mjs in a worker with a large stack, for calls that go a million deep.
import { Worker } from "node:worker_threads";

const STACK_MB = 512;

new Worker(new URL("run-wasm.mjs", import.meta.url), {
  argv: process.argv.slice(2),
  resourceLimits: { stackSizeMb: STACK_MB },
  // Node keeps a little of the stack for itself.
  env: { GINGER_STACK_KB: String((STACK_MB - 1) * 1024) },
}).on("exit", (status) => process.exit(status));
