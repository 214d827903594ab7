// The package as a host imports it: by its name, and from dist/.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { ROOT } from "./conformance/harness/harness.js";
import { shell } from "./conformance/harness/shell.js";
import { bundleLibrary } from "./scripts/bundle.js";

const INSTALL = `mkdir node_modules && ln -s '${ROOT}' node_modules/ginger-lang`;

it.concurrent.each([
  ["", "GingerError Name Tuple compile evaluate formula"],
  ["/graph", "Graph mapReduce tupleOut valueOut"],
  ["/gg", "GingerError Literal decode decodeAll encode"],
  ["/compiler", "GingerError ToolchainError build"],
])("ginger-lang%s exports just these: %s", async (subpath, names) => {
  const script = `console.log(...Object.keys(await import("ginger-lang${subpath}")))`;
  expect((await shell(`${INSTALL} && node host.mjs`, { "host.mjs": script })).stdout).toBe(
    `${names}\n`,
  );
});

describe.concurrent("the example host", () => {
  const { code } = transformSync(readFileSync(`${ROOT}/examples/pricing-host.ts`, "utf8"), {
    loader: "ts",
  });
  const price = (rule) =>
    shell(`${INSTALL} && node host.mjs rule.gg`, { "host.mjs": code, "rule.gg": rule });

  it("prices its orders, and goes on after one that the rule refuses", async () => {
    const { stdout } = await price(readFileSync(`${ROOT}/examples/pricing.gg`));
    expect(stdout).toBe("A1: 83.11\nA2: refused (fail): no quantity for cup\nA3: 4.90\n");
  });

  it("survives a rule that never ends, gives nonsense, or does not compile", async () => {
    expect((await price("{ !out = !recur < !in }")).stdout).toContain("A3: refused (limit)");
    expect((await price("{ !out = () }")).stdout).toContain("A3: the rule gave no total");
    expect((await price("{ !out = }")).stderr).toMatch(/^rule.gg:1:10: error\[syntax\]/);
  });
});

it("keeps the library's bundle under 118 kB gzipped", () => {
  expect(gzipSync(bundleLibrary()).length).toBeLessThan(118_000);
});
