#!/usr/bin/env node
// The `ginger` command. Loading commander and a hundred ES modules would double the start of a
// short run, so `eval` and `query` come from one bundle, with the engine's cache of its bytecode.
import type { Script } from "node:vm";
import type * as Bundle from "./quick-eval.js" with { "resolution-mode": "import" };

import startCache = require("./start-cache.cjs");

/** Each call gives a copy with a state of its own. */
function instantiate(script: Script): typeof Bundle {
  return script.runInThisContext()(require);
}

function evalQuickly(command: "eval" | "query", args: string[]): number | undefined {
  const warmUp = (script: Script): void => instantiate(script).warmUp();
  const script = startCache.loadScript(`${__dirname}/quick-eval.bundle.js`, warmUp);
  return instantiate(script).quickEval(command, args);
}

const [command, ...args] = process.argv.slice(2);
const status: number | undefined =
  command === "eval" || command === "query" ? evalQuickly(command, args) : undefined;
if (status === undefined) import("./cli.js").then(({ runCommandLine }) => runCommandLine());
else process.exitCode = status;
