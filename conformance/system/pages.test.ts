import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../harness/harness.js";
import { problemsOfPage } from "./pages.js";

const pages = [".", "docs"]
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((path) => path === "README.md" || /^docs.*\.md$/.test(path));

describe.concurrent.each(pages)("%s", (path) => {
  const page = readFileSync(join(ROOT, path), "utf8");

  it("has examples that run as shown", async () => {
    expect(await problemsOfPage(page)).toEqual([]);
  });

  it("links only to files that exist", () => {
    const prose = page.replace(/^(`{3,})[\s\S]*?^\1$|`[^`]*`/gm, "");
    const targets = [...prose.matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(path), target)))).toEqual([]);
  });
});

it.concurrent.each([
  ["console", "$ echo 1\n2", "after writing:\n1"],
  ["console", "$ seq 3\n...\n2", "after writing"],
  ["console", "$ false", "status 1"],
  ["repl", "gg> !neg < 1\n1", "after writing:\n-1"],
  ["gg", "{ !out = !nope }", "no builtin"],
  ["gg spare.gg", "{ !out = 1 }", "nothing uses"],
  ["js", "console.log(1); // => 2", "after writing:\n1"],
  ["sh", "$ ginger --version", "belongs in a console"],
  ["", "text", "does not name its language"],
])("a wrong %s example is noticed", async (info, text, problem) => {
  const page = `Prose.\n\n\`\`\`${info}\n${text}\n\`\`\`\n`;
  expect(await problemsOfPage(page)).toEqual([expect.stringContaining(problem)]);
});
