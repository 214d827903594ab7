import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

it("docs/builtins.md is what `npm run docs` writes", () => {
  const page = execFileSync(process.execPath, ["scripts/run.js", "scripts/builtins-page.ts"]);
  expect(readFileSync("docs/builtins.md", "utf8")).toBe(page.toString());
});
