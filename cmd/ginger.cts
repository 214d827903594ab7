#!/usr/bin/env node
// The `ginger` command. Loading commander and a hundred ES modules would double the start of a
// short run, so `eval`, `query` and `build` come from bundles, with the engine's cache of their bytecode.
import type { Script } from "node:vm";
import type * as Building from "./start/quick-build.js" with { "resolution-mode": "import" };
import type * as Evaluating from "./start/quick-eval.js" with { "resolution-mode": "import" };

import startCache = require("./start/start-cache.cjs");

function loadBundle<Bundle extends { warmUp(): void }>(name: string): Bundle {
  // Each call gives a copy with a state of its own.
  const instantiate = (script: Script): Bundle => script.runInThisContext()(require, __dirname);
  const warmUp = (script: Script): void => instantiate(script).warmUp();
  return instantiate(startCache.loadScript(`${__dirname}/${name}.bundle.js`, warmUp));
}

/** Gives the exit status, or nothing if the arguments need the full command line. */
function runQuickly([command, ...args]: string[]): number | Promise<number> | undefined {
  // A stack trace through a minified bundle would help nobody.
  if (process.env.GINGER_DEBUG) return undefined;
  if (command === "build") return loadBundle<typeof Building>("quick-build").quickBuild(args);
  if (command !== "eval" && command !== "query") return undefined;
  return loadBundle<typeof Evaluating>("quick-eval").quickEval(command, args);
}

function endWith(status: number): void {
  process.exitCode = status;
}

const status: ReturnType<typeof runQuickly> = runQuickly(process.argv.slice(2));
if (status === undefined) import("./cli.js").then(({ runCommandLine }) => runCommandLine());
else if (typeof status === "number") endWith(status);
else status.then(endWith);
