// The readers and writers against models, with the input cut into chunks of any size.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { resolveProgram } from "../core/front-end.js";
import { Source } from "../gg/source.js";
import { compile } from "../index.js";
import { runFilter } from "./filter.js";
import { parseJson } from "./formats/json-read-exact.js";
import { writeJson } from "./formats/json-write-exact.js";
import { UNLIMITED } from "./runtime/control/budget.js";

const SEEDED = { seed: 1, numRuns: 400 };
const programs = new Map();

function filter(formula, options, input, step = 1 << 16) {
  if (!programs.has(formula))
    programs.set(formula, resolveProgram(new Source("f", formula, "formula")));
  const bytes = Buffer.from(input);
  const outcome = { stdout: "", remarks: [], error: undefined };
  let done = 0;
  const read = (buffer, offset) => {
    const count = bytes.copy(buffer, offset, done, Math.min(done + step, bytes.length));
    done += count;
    return count;
  };
  const job = { program: programs.get(formula), operands: [], options, limits: UNLIMITED };
  try {
    runFilter(job, {
      open: () => ({ name: "stdin", read }),
      print: (text) => {
        outcome.stdout += text;
      },
      report: (line) => outcome.remarks.push(line),
      warn: ({ message }) => outcome.remarks.push(message),
    });
  } catch (thrown) {
    if (!thrown.code) throw thrown;
    outcome.error = String(thrown);
  }
  return outcome;
}

const oneOf = (words) => fc.constantFrom(...words.split(" "));
const lines = (texts) => texts.map((text) => `${text}\n`).join("");
const steps = fc.constantFrom(1, 3, 17, 1 << 16);
const numbers = fc.oneof(
  oneOf(
    "0 -0 -0.0 1.0 1e2 1E-2 1.5e+300 9007199254740993 -9223372036854775808 123456789012345678901",
  ),
  fc.tuple(fc.integer(), fc.nat(), fc.nat(9)).map(([a, b, n]) => `${a}.${"0".repeat(n >> 2)}${b}`),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
);
const strings = fc.oneof(
  oneOf(String.raw`"a" "b" "1" "é" "名" "😀" "" "__proto__" "\u0061" "\ud83d\ude00" "\\" "\"\n\/"`),
  fc.string({ unit: "grapheme", maxLength: 20 }).map(JSON.stringify),
);
const documentsWith = (space) =>
  fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      numbers,
      strings,
      oneOf("true false null"),
      tie("array"),
      tie("object"),
      tie("object"),
    ),
    array: fc
      .array(tie("value"), { maxLength: 3 })
      .map((all) => `[${space}${all.join(`,${space}`)}]`),
    object: fc
      .array(fc.tuple(strings, tie("value")), { maxLength: 4 })
      .map((all) => `{${all.map((pair) => pair.join(`:${space}`)).join(`,${space}`)}${space}}`),
  })).value;

/** What the exact reader and the general writer make of it. */
const exactly = (text) => {
  const value = parseJson(text, "refused");
  return value === "refused" ? undefined : writeJson(value, true);
};

describe("JSON input", () => {
  it.each([
    ["jsonl", ""],
    ["jsonl", " "],
    ["jsons", "\r\n "],
  ])("as %s, spaced by %j, is what the exact reader gives", (input, space) => {
    const property = fc.property(fc.array(documentsWith(space)), steps, (texts, step) => {
      const { stdout } = filter(
        ".",
        { input, output: "jsonl", keepOrder: true },
        lines(texts),
        step,
      );
      expect(stdout).toBe(lines(texts.map(exactly)));
    });
    fc.assert(property, SEEDED);
  });

  it("is refused where the exact reader refuses it, even in a field that is not read", () => {
    const damaged = fc
      .tuple(
        documentsWith(""),
        fc.nat(),
        fc.nat(1),
        oneOf(String.raw`, : " \ 0 - . e ] } \ud800 e999 `),
      )
      .map(([text, at, cut, put]) => {
        const characters = [...text];
        return characters.toSpliced(at % characters.length, cut, put).join("");
      });
    const property = fc.property(fc.array(damaged), (parts) => {
      const texts = parts.map((part) => `{"x":${part},"id":"é"}`);
      const options = { input: "jsonl", each: true, skipErrors: true };
      const good = texts.map(exactly).filter(Boolean);
      expect(filter(".", options, lines(texts)).stdout).toBe(lines(good));
      expect(filter(".id", options, lines(texts)).stdout).toBe("é\n".repeat(good.length));
    });
    fc.assert(property, SEEDED);
  });

  it("keeps the order of an object whose keys are data, where the last of a key wins", () => {
    const keys = Array.from({ length: 20_000 }, (_, n) => `k${"éa"[n % 2]}${(n * 7919) % 19_997}`);
    const text = `{${keys.map((key, n) => `"${key}":${n}`)}}`;
    const model = JSON.parse(text);
    const changed = filter(
      'put(., "new", 0)',
      { input: "json", output: "json", keepOrder: true },
      text,
    );
    expect(changed.stdout).toBe(`${JSON.stringify({ ...model, new: 0 })}\n`);
    const ascending = filter("keys(.)", { input: "json", output: "raw" }, text);
    expect(ascending.stdout).toBe(lines(Object.keys(model).sort()));
  });

  it("names the nearest keys, although only the missing one is read", () => {
    const { error } = filter(".nme", { input: "jsonl", each: true }, '\n{"name": [1]}\n');
    expect(error).toMatch(/nearest key is "name".*note: in the record on line 2 of stdin/s);
  });

  it("warns of a rounded integer once, and only if it is read", () => {
    const text = '{"a":1,"b":18000000000000000123}\n'.repeat(2);
    expect(filter(".a", { input: "jsons", each: true }, text).remarks).toEqual([]);
    expect(filter(".b", { input: "jsons", each: true }, text).remarks).toHaveLength(1);
  });

  it.each([1, 1 << 16])("goes on after a bad document, in chunks of %i", (step) => {
    const text = '{"n":1}\n{"n":\n{"n":3}\n{\n  "n": oops,\n  "m": {"n": 0}\n}\n2026-03\n{"n":9}';
    const { stdout, remarks } = filter(
      ".n",
      { input: "jsons", each: true, skipErrors: true },
      text,
      step,
    );
    expect(stdout).toBe("1\n3\n9\n");
    expect(remarks.at(-1)).toBe("3 records were skipped");
  });
});

it("pretty output is laid out as JSON.stringify does it", () => {
  const property = fc.property(fc.json(), (json) => {
    const text = JSON.stringify(JSON.parse(json), (_, x) => (typeof x === "number" ? 1.5 : x));
    const { stdout } = filter(".", { input: "json", output: "pretty" }, text);
    expect(stdout).toBe(`${JSON.stringify(JSON.parse(text), null, 2)}\n`);
  });
  fc.assert(property, SEEDED);
});

it.each(["csv", "tsv"])("%s that was written reads back the same", (mode) => {
  const cell = fc.string({ unit: fc.constantFrom(...'a,;\t"\r\n é😀=') });
  const rows = fc.array(fc.record({ a: cell, b: cell.filter(Boolean) }));
  const property = fc.property(rows, steps, (records, step) => {
    const json = lines(records.map(({ a, b }) => JSON.stringify({ a, b })));
    const table = filter(".", { input: "jsonl", output: mode, noGuard: true }, json).stdout;
    expect(filter(".", { input: mode, each: true }, table, step).stdout).toBe(json);
  });
  fc.assert(property, SEEDED);
});

it("a macro cannot need a parameter, but may write one", () => {
  const run = (body) => compile(`{ m = !macro < (_ => ${body}); !out = m < () }`).run();
  expect(run('!code < !param < ("n", 2)')).toBe(2);
  expect(() => run('!param < ("n", 2)')).toThrow("cannot need the parameter `n`");
});
