// The playground in Chromium, as a person would use it, and its server.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";

const GINGER = "dist/cmd/ginger.cjs";
const MARKUP = "</script><img src=x onerror=alert(1)>$&";
const folder = mkdtempSync(join(tmpdir(), "ginger-playground-"));
const file = join(folder, "rule.gg");
const complaints = [];
let server: ChildProcess;
let url: string;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  writeFileSync(file, `{ !out = "${MARKUP}" }`);
  server = spawn(process.execPath, [GINGER, "playground", file]);
  [url] = /http\S+/.exec((await once(server.stdout, "data"))[0]);
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], {
    encoding: "utf8",
  }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  page = await browser.newPage();
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => complaints.push(message.text()));
  page.on(
    "request",
    (sent) =>
      /^(blob|data|file):/.test(sent.url()) || sent.url() === url || complaints.push(sent.url()),
  );
  await page.clock.install();
  await page.goto(url);
}, 120_000);

afterEach(() => expect(complaints.splice(0)).toEqual([]));

afterAll(async () => {
  server?.kill();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

const result = () => page.locator("#result[aria-busy=false]").textContent();
const source = () => page.locator(".cm-content").innerText();

async function enter(text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

function statusOf(path, options = {}) {
  return new Promise((resolve, reject) => {
    request(url, { path, ...options }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}

it("serves the page at its own address, and nothing else", async () => {
  const { hostname, port } = new URL(url);
  expect(hostname).toBe("127.0.0.1");
  // A forwarded port shows in the header, and differs from the one that the server listens on.
  for (const host of [`localhost:${port}`, "localhost:1", "127.0.0.1:1", "localhost"])
    expect(await statusOf("/", { headers: { host } })).toBe(200);
  for (const host of [`ginger.invalid:${port}`, "localhost.invalid", "a.localhost", "localhost:1x"])
    expect(await statusOf("/", { headers: { host } })).toBe(403);
  for (const path of ["/rule.gg", "/../package.json"]) expect(await statusOf(path)).toBe(404);
  expect(await statusOf("/", { method: "POST" })).toBe(405);
});

it("opens the file, whose markup stays text", async () => {
  expect(await result()).toBe(`${MARKUP}\n`);
  expect(await page.textContent("#graph")).toContain("</script><img");
  expect(await page.locator("img").count()).toBe(0);
});

it("explains a rule as its input changes, and selects the text of a vertex", async () => {
  await page.selectOption("#examples", "Who may edit");
  expect(await result()).toBe("deny\n");
  await page.fill("#input", '{"user": {"role": "admin"}}');
  expect(await result()).toBe("allow\n");
  expect(await page.locator("#graph .explained.skipped").allTextContents()).toContain("not • ∅");
  await page.locator("#graph .evaluated", { hasText: '== "admin"' }).click();
  await page.keyboard.insertText("true");
  expect(await source()).toMatch(/^true or \(/);
});

it("pans and zooms, by mouse and by keys", async () => {
  await result();
  const box = () => page.locator("#graph > svg").boundingBox();
  const before = await box();
  await page.mouse.move(900, 300);
  await page.mouse.down();
  await page.mouse.move(950, 300);
  await page.mouse.up();
  expect((await box()).x).toBeCloseTo(before.x + 50, 0);
  await page.keyboard.press("+");
  expect((await box()).width).toBeCloseTo(before.width * 1.25, 0);
});

it("marks a mistake, completes a name and formats", async () => {
  await enter("1+uppr");
  expect(await result()).toContain("error[name]");
  expect(await page.textContent(".cm-lintRange-error")).toBe("uppr");
  await enter("1+");
  await page.keyboard.type("siz");
  await page.locator(".cm-completionLabel").getByText("size", { exact: true }).click();
  await page.keyboard.insertText("([7,8])");
  await page.keyboard.press("Shift+Alt+F");
  await expect.poll(source, { timeout: 20_000 }).toContain("1 + size([7, 8])");
  expect(await result()).toBe("3\n");
});

it("stops an endless program, and replaces a worker that takes too long", async () => {
  await enter("recur(.)");
  expect(await result()).toContain("needs more than 2000000 steps");
  await enter("recur((., 1) == 2)");
  await page.clock.runFor(11_000);
  expect(await result()).toContain("stopped after 10 seconds");
  await enter(".user.role");
  expect(await result()).toBe("admin\n");
});

it("keeps program and input in a link, which the written page opens too", async () => {
  await page.click("#share");
  const site = join(folder, "site");
  execFileSync(process.execPath, [GINGER, "playground", "--out", site]);
  expect(readdirSync(site)).toEqual(["index.html"]);
  await page.goto(pathToFileURL(join(site, "index.html")) + new URL(page.url()).hash);
  expect(await result()).toBe("admin\n");
  expect(await page.getAttribute("meta[http-equiv]", "content")).toMatch(
    /^default-src 'none'(?!.*unsafe)/,
  );
});

it("has a dark theme, fits a phone, and runs its examples", async () => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.click("#theme");
  expect(await background()).not.toBe(light);
  await page.setViewportSize({ width: 360, height: 740 });
  for (const name of (await page.locator("#examples option").allTextContents()).slice(1)) {
    await page.selectOption("#examples", name);
    expect((await result()).includes("error["), name).toBe(name === "A rule that fails");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
});
