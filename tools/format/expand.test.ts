import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { findGingerFiles } from "../../cmd/io/find-files.js";
import { programs, textOf } from "../../conformance/fuzz/programs.js";
import { ROOT, withFiles } from "../../conformance/harness/harness.js";
import { runnerInProcess } from "../../conformance/harness/in-process.js";
import { analyse } from "../../core/modules/modules.js";
import { parseFile } from "../../gg/parse.js";
import { Source } from "../../gg/source.js";
import { partsOf } from "../../gg/syntax-tree.js";
import { importsFrom, readSource } from "../../system/source-files.js";
import { quietMacros } from "../../vm/macros.js";
import { parseExpectations } from "../expectations.js";
import { expand } from "./expand.js";
import { format } from "./format.js";

/** For each list of arguments: the output, the traces and the error's code. */
async function outcomes(path, runs) {
  const run = runnerInProcess(path);
  const all = [];
  for (const args of runs) {
    const { stdout, stderr } = await run({ args });
    const code = stderr.match(/error\[(\w+)\]/)?.[1];
    all.push({ stdout, traces: stderr.match(/^trace: .*/gm), code });
  }
  return all;
}

/** Gives the expansion of the file, having seen that it runs the same. */
async function checkedExpansion(path, runs) {
  const text = expand(readSource(path), importsFrom(path));
  writeFileSync(`${path}.plain`, text);
  expect(await outcomes(`${path}.plain`, runs), path).toEqual(await outcomes(path, runs));
  return text;
}

const expanded = (text, runs) =>
  withFiles({ "p.gg": text }, (folder) => checkedExpansion(join(folder, "p.gg"), runs));

const kindsIn = (syntax) => [syntax.kind, ...partsOf(syntax).flatMap(kindsIn)];
const PLAIN = /^(graph|binding|chain|tuple|list|quote|name|int|float|string)$/;

it("a random program runs as its expansion does, which is plain and formatted", async () => {
  const property = fc.asyncProperty(programs, async (program) => {
    const runs = program.inputs.map((input) => [input]);
    const plain = new Source("p.gg", await expanded(textOf(program), runs));
    expect(kindsIn(parseFile(plain)).filter((kind) => !PLAIN.test(kind))).toEqual([]);
    expect(format(plain)).toBe(plain.text);
  });
  await fc.assert(property, { seed: 11, numRuns: 150 });
});

it("so does each conformance case, but for the slow ones about limits and optimisations", () =>
  withFiles({}, async (folder) => {
    cpSync(join(ROOT, "conformance/cases"), folder, { recursive: true });
    const sound = findGingerFiles([folder])
      .filter((path) => !/\/(lib|limits|optimisations)\//.test(path))
      // Its expansion has the private names of other files, which no text may use.
      .filter((path) => !path.endsWith("/macros/hygiene.gg"))
      .filter(
        (path) =>
          analyse(readSource(path), { ...importsFrom(path), macros: quietMacros }).diagnostics
            .length === 0,
      );
    expect(sound.length).toBeGreaterThan(20);
    for (const path of sound) {
      const runs = parseExpectations(readSource(path)).map(({ args }) => args);
      await checkedExpansion(
        path,
        runs.filter((args) => !args.some((arg) => /^-\D/.test(arg))),
      );
    }
  }));

it.each([
  ["shared edges", `{ !out = $(${"(".repeat(60)}trace(.)${" ?? 1)".repeat(60)}) }`],
  ["a deep sum", `{ _e1 = 2; !out = $(_e1${" + trace(.)".repeat(2000)}) }`],
  ["shared graphs", `{ !out = ${"{ [a, b] = ".repeat(40)}1${"; !out = a }".repeat(40)} < 1 }`],
  ["a long chain", `{ !out = $(.${" |> neg".repeat(10_000)}) }`],
])("stays linear on %s", async (_, text) => {
  expect((await expanded(text, [["3"]])).length).toBeLessThan(200 * text.length);
});

it("refuses a program with a static error", () => {
  expect(() => expand(new Source("p.gg", "{ !out = $(nope) }"))).toThrow(/nope/);
});
