// Runs modules for `wasm32-wasi` under Node's WASI. Starting Node costs more than most cases do,
// so all run in one worker, whose stack is large enough for the deepest.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { type Backend, native, type Runner } from "../../cmd/test/runner.js";
import type { BuildOptions } from "../../compiler/options.js";
import type { Outcome } from "../../tools/outcome.js";

const STACK_MB = 512;

const SCRIPT = `
  const { closeSync, openSync, readFileSync } = require("node:fs");
  const { WASI } = require("node:wasi");
  const { parentPort } = require("node:worker_threads");
  // See examples/run-wasm.mjs.
  require("node:v8").setFlagsFromString("--no-turbo-fast-api-calls");
  parentPort.on("message", ({ args, files }) => {
    const [stdin, stdout, stderr] = files.map((file, at) => openSync(file, at ? "w" : "r"));
    const env = { GINGER_STACK_KB: "${(STACK_MB - 1) * 1024}" };
    const wasi = new WASI({ version: "preview1", args, env, preopens: { "/": "/" }, stdin, stdout, stderr });
    try {
      // The engine keeps the code of a module that it has met.
      const module = new WebAssembly.Module(readFileSync(args[0]));
      parentPort.postMessage(wasi.start(new WebAssembly.Instance(module, wasi.getImportObject())));
    } catch (thrown) {
      parentPort.postMessage("threw " + thrown.stack);
    }
    [stdin, stdout, stderr].forEach((descriptor) => closeSync(descriptor));
  });`;

let worker: Worker | undefined;
let latest: Promise<unknown> = Promise.resolve();

function runnerFor(path: string): Runner {
  const files = ["stdin", "stdout", "stderr"].map((name) => `${path}.${name}`);
  const run: Runner = async ({ args, stdin }): Promise<Outcome> => {
    const resourceLimits = { stackSizeMb: STACK_MB };
    worker ??= new Worker(SCRIPT, { eval: true, resourceLimits, execArgv: ["--no-warnings"] });
    writeFileSync(files[0], stdin);
    worker.postMessage({ args: [path, ...args], files });
    const [status] = await once(worker, "message");
    worker.unref();
    const [stdout, stderr] = files.slice(1).map((file) => readFileSync(file, "utf8"));
    return { status, stdout, stderr };
  };
  return (given) => {
    const outcome = latest.then(() => run(given));
    latest = outcome.catch(() => undefined);
    return outcome;
  };
}

export function wasi(options: BuildOptions = {}): Backend {
  return native("wasi", { checkLeaks: true, ...options, target: "wasm32-wasi" }, runnerFor);
}
