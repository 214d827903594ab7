// Builds the playground as one file, whose policy allows its own script and style and nothing else.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import type { InputMode, OutputMode } from "../core/contract/modes.js";
import { Source } from "../gg/source.js";
import type { Example } from "../playground/protocol.js";
import { parseExpectations } from "../tools/expectations.js";

/** Those of examples/ that import nothing and end well within the budget. */
const PROGRAMS: readonly string[] = [
  "hello",
  "fib",
  "pricing",
  "primes",
  "queens",
  "shortest-path",
  "word-frequency",
  "log-summary",
];

/** With the input of its first expectation that has one. */
function exampleOf(name: string): Example {
  const source = readFileSync(`examples/${name}.gg`, "utf8");
  const expectations = parseExpectations(new Source(name, source));
  const { args, stdin } = expectations.find((each) => each.args.length > 0) ?? expectations[0];
  const values = [...args];
  const take = (flag: string): string | undefined =>
    values.includes(flag) ? values.splice(values.indexOf(flag), 2)[1] : undefined;
  const [mode, output] = [
    take("--input") as InputMode | undefined,
    take("--output") as OutputMode | undefined,
  ];
  const value = values.length > 1 ? `(${values.join(", ")})` : values.join("");
  return {
    name: `${name}.gg`,
    source: source.replace(/^\* expect:.*\n(\* {2}.*\n)*/gm, "").replace(/^\*\n(?=\{)/m, ""),
    notation: "graph",
    input: mode ? String(stdin) : value,
    mode: mode ?? "value",
    output: output === "json" ? "pretty" : (output ?? "text"),
  };
}

function bundled(entry: string, define: Record<string, string> = {}): string {
  const options = { bundle: true, minify: true, write: false, target: "es2022", define } as const;
  return buildSync({ ...options, entryPoints: [`playground/${entry}`] }).outputFiles[0].text;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

const style: string = bundled("page.css");
const script: string = bundled("page.ts", {
  WORKER_SCRIPT: JSON.stringify(bundled("worker.ts")),
  PROGRAMS: JSON.stringify(PROGRAMS.map(exampleOf)),
}).replaceAll("<!--", "\\x3c!--");
const policy: string = [
  "default-src 'none'",
  `script-src ${hashOf(script)}`,
  `style-src ${hashOf(style)}`,
  "worker-src blob:",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types ginger",
].join("; ");
const parts: Record<string, string> = {
  POLICY: policy,
  STYLE: `<style>${style}</style>`,
  SCRIPT: `<script>${script}</script>`,
};
const page: string = readFileSync("playground/page.html", "utf8");
writeFileSync(
  "dist/playground.html",
  page.replace(/(?:<!-- )?@(POLICY|STYLE|SCRIPT)(?: -->)?/g, (_, name: string) => parts[name]),
);
