// The quick runs. `npm run fuzz -- readers` makes the long ones.
import { expect, it } from "vitest";
import { RUN_OPTION_NAMES } from "../../core/contract/run-options.js";
import { compareReaders, runTrials } from "./reader-runs.js";
import { randomTrials, WHOLE_INPUT } from "./reader-trials.js";
import { exploreReaders } from "./readers.js";

/** `latin1` has a character for each byte. */
function trial(latin1, options, formula = WHOLE_INPUT) {
  return { formula, options, bytes: Buffer.from(latin1, "latin1"), operandCount: 0, readSize: 3 };
}

/** For each trial, in their order: its stdout and stderr, which both backends must give. */
async function agreedTexts(trials) {
  const texts = new Map();
  await runTrials(trials, (each, evaluated, native) => {
    expect(native, JSON.stringify(each.options)).toEqual(evaluated);
    texts.set(each, native.stdout + native.stderr);
  });
  return trials.map((each) => texts.get(each));
}

it("the runtime's readers survive libFuzzer", async () => {
  expect((await exploreReaders({ seed: 1, runs: 50_000 })).length).toBeGreaterThan(200);
});

it("both backends read and write damaged inputs alike", async () => {
  const { compared, accepted, problems } = await compareReaders(randomTrials(1, 4000));
  expect(problems).toEqual([]);
  expect(compared).toBe(4000);
  expect(accepted).toBeGreaterThan(1000);
  expect(compared - accepted).toBeGreaterThan(1000);
});

it("both backends give the right answer where chunks, bad bytes and skipping meet", async () => {
  const [csv, jsons] = [
    { input: "csv", each: true },
    { input: "jsons", each: true },
  ];
  const skips = { ...jsons, skipErrors: true };
  // With several jobs, an executable's first chunk is as short as it can be.
  const cut = { jobs: 2 };
  // biome-ignore format: one row for each input
  const rows = [
    ["name\nRen\xe9,x\nAda\n", { ...csv, skipErrors: true }, /^{"name":"Ada"}\nskipped: line 2 .* not UTF-8/],
    ["Title,\n\xe9,x\n", csv, /^error.*line 2 .* not UTF-8/],
    ['a\n"x"y\nb,c\n', { ...csv, skipErrors: true }, /\nskipped: line 3 of stdin has 2 cells/],
    ['"a\n\xe9"\n', csv, /^error.*line 2 .* not UTF-8/],
    ['a,b\n"1\n2","\n3\n', { ...csv, skipErrors: true }, /^{"a":"3","b":""}\nskipped: [^\n]*\n1 record was/],
    ["7 // a\n/* b\n", { ...skips, lenient: true }, /^7\nskipped: [^\n]*\n1 record was/],
    ["SEP=|\na|b\n1|2\n", csv, /^{"a":"1","b":"2"}\n$/],
    ["x\n 5", skips, /^skipped: [^\n]*\n1 record was/],
    ["x\n\n 5\n}\n6\n 7", { ...skips, ...cut }, /^6\n7\nskipped: [^\n]*\n1 record was/],
    ["x {} 5 [\n6\n", { ...skips, ...cut }, /^6\nskipped: [^\n]*\n1 record was/],
    ["x\n\xc2\xa0\n", skips, /\n2 records were/],
    ["7\xc2\xa0", jsons, /^error.*column 2: expected the end/],
    ['{\n \xe9"a": 1}', jsons, /^error.*line 2 .* not UTF-8/],
    ['"\xef\xbf\xbd" "\xff"', jsons, /^\ufffd\nerror.*line 1 .* not UTF-8/],
    ['"\\\n"', jsons, /^error.*column 1: the string has a control character/],
    ['"\x80\x80" x', { ...jsons, ...cut, lenient: true }, /column 6: expected a value/],
    ["[1, // {}\n{}]", { ...jsons, lenient: true }, /^\[1,{}\]\n$/],
    ["note", { input: "json", skipLines: 1 }, /line 1, column 1: the input is empty/],
  ];
  const texts = await agreedTexts(rows.map(([latin1, options]) => trial(latin1, options)));
  expect(texts).toEqual(rows.map(([, , pattern]) => expect.stringMatching(pattern)));
});

it("each run option has its effect in both backends", async () => {
  const [json, jsonl] = [{ input: "json" }, { input: "jsonl" }];
  // For each option: its value, an input, the other options, and the start of what it gives.
  const examples = {
    input: ["json", "1", { input: "lines" }, "1\n"],
    output: ["json", "null", json, "null\n"],
    each: [true, "1\n2\n", jsonl, "1\n2\n"],
    flatten: [true, "[1, 2]", { ...jsonl, each: true }, "1\n2\n"],
    skipErrors: [true, "x\n2\n", jsonl, "[2]\n"],
    lenient: [true, "[1,]", json, "[1]\n"],
    encoding: ["latin1", '"\xe9"', json, "é\n"],
    bigInts: ["string", "18446744073709551616", json, "18446744073709551616\n"],
    skipLines: [1, "1\n2\n", jsonl, "[2]\n"],
    keepOrder: [true, '{"b":1,"a":2}', { ...json, output: "json" }, '{"b":1,"a":2}\n'],
    noGuard: [true, '"=a"', { ...jsonl, output: "csv" }, "=a\n"],
    param: [["n=2"], "1", json, "2\n"],
  };
  // `--jobs` changes no result. system/jobs.test.ts counts its threads.
  expect([...Object.keys(examples), "jobs"].sort()).toEqual([...RUN_OPTION_NAMES].sort());
  const formula = 'param("n", 0) > 0 ? param("n", 0) : .';
  const texts = await agreedTexts(
    Object.entries(examples).flatMap(([name, [value, latin1, others]]) => [
      trial(latin1, { ...others, [name]: value }, formula),
      trial(latin1, others, formula),
    ]),
  );
  for (const [at, [name, [, , , start]]] of Object.entries(examples).entries()) {
    const [given, notGiven] = texts.slice(2 * at).map((text) => text.startsWith(start));
    expect({ name, given, notGiven }).toEqual({ name, given: true, notGiven: false });
  }
});
