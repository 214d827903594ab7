// The bundled library in Chromium, on a page whose policy forbids making code at run time.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { bundleLibrary } from "../../scripts/bundle.js";

const POLICY = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";

const SCRIPT = `
import { compile, evaluate } from "./ginger.js";

const codeOf = (work) => { try { work(); } catch (error) { return error.code ?? error.name; } };
const down = compile("{ !out = !if < (!in, !add < (1, !recur < !sub < (!in, 1)), 0) }");
document.body.textContent = JSON.stringify({
  policy: codeOf(() => new Function("1")),
  rule: evaluate('{ !out = !map < (round, !get < (!in, "a")) }', { a: [1.5] }, { scope: { round: Math.round } }),
  deep: down.run(1_000_000),
  endless: codeOf(() => evaluate("{ !out = !recur < 1 }", null, { maxSteps: 1_000_000 })),
  wrong: codeOf(() => compile("{ !out = ")),
});`;

const FILES = {
  "/": ["text/html", '<!doctype html><body><script type="module" src="page.js"></script>'],
  "/page.js": ["text/javascript", SCRIPT],
  "/ginger.js": ["text/javascript", bundleLibrary()],
};

it("the library runs in a browser under a strict content security policy", async () => {
  const server = createServer((request, response) => {
    const [type, body] = FILES[request.url] ?? ["text/plain", ""];
    const headers = { "content-type": `${type}; charset=utf-8`, "content-security-policy": POLICY };
    response.writeHead(200, headers).end(body);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");

  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], {
    encoding: "utf8",
  }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(`http://127.0.0.1:${server.address().port}/`, { timeout: 120_000 });

  expect(errors).toEqual([]);
  expect(JSON.parse(await page.textContent("body"))).toEqual({
    policy: "EvalError",
    rule: [2],
    deep: 1_000_000,
    endless: "limit",
    wrong: "syntax",
  });
});
