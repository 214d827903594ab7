// The project's own Ginger, judged by its own tools.
import { relative } from "node:path";
import { expect, it } from "vitest";
import { findGingerFiles } from "../cmd/find-files.js";
import { ROOT } from "./harness.js";
import { shell } from "./shell.js";

const QUIET = { status: 0, stdout: "", stderr: "" };

it.concurrent("has the canonical layout, except for the cases about spelling", async () => {
  const files = findGingerFiles([ROOT])
    .map((path) => relative(ROOT, path))
    .filter((path) => !/^conformance\/(syntax|text)\//.test(path));
  const script = `cd '${ROOT}' && xargs ginger fmt --check`;
  expect(await shell(script, {}, files.join("\n"))).toEqual(QUIET);
});

it.concurrent("has examples that draw no warning", async () => {
  expect(await shell(`ginger check --deny-warnings '${ROOT}/examples'`)).toEqual(QUIET);
});
