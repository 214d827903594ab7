#!/usr/bin/env node
// The `ginger` command. Loading commander and a hundred ES modules would double the start of a
// short run, so a plain `eval` comes from one bundle, with the engine's cache of its bytecode.
import type { quickEval } from "./quick-eval.js" with { "resolution-mode": "import" };

import fs = require("node:fs");
import vm = require("node:vm");

const BUNDLE: string = `${__dirname}/quick-eval.bundle.js`;
const CACHE: string = `${__dirname}/quick-eval.cache`;

function evalQuickly(args: string[]): number | undefined {
  // The engine ignores a cache from another version of itself.
  const cachedData = fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined;
  const script = new vm.Script(fs.readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData });
  const bundle: { quickEval: typeof quickEval } = script.runInThisContext()(require);
  const status = bundle.quickEval(args);
  if (process.env.GINGER_WRITE_START_CACHE) fs.writeFileSync(CACHE, script.createCachedData());
  return status;
}

const [command, ...args] = process.argv.slice(2);
const status: number | undefined = command === "eval" ? evalQuickly(args) : undefined;
if (status === undefined) import("./cli.js").then(({ runCommandLine }) => runCommandLine());
else process.exitCode = status;
