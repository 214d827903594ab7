// Sets and maps that are large and busy enough to change their form, on both backends, against a model.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EVALUATOR, NATIVE, problemsOfSource, SANITIZED } from "./harness/harness.js";

const SEED = 20261220;
const BACKENDS = [EVALUATOR, NATIVE, SANITIZED];

/** A key is its printed form, and a `place` that orders as it does: a kind's rank, and then parts. */
const number = (text) => ({
  text,
  place: [1, /[.e]/.test(text) ? Number(text) : BigInt(text)],
});
const int = (n) => number(`${n}`);
const string = (text) => ({
  text: JSON.stringify(text),
  place: [3, ...Array.from(text, (character) => character.codePointAt(0))],
});
const printed = (keys) => keys.map(({ text }) => text).join(", ");
const places = (keys) => keys.map(({ place }) => place);
const tuple = (...parts) => ({
  text: `(${printed(parts)})`,
  place: [4, parts.length, ...places(parts)],
});
const list = (...parts) => ({ text: `[${printed(parts)}]`, place: [5, ...places(parts)] });

function compare(a, b) {
  if (!Array.isArray(a)) return a < b ? -1 : Number(a > b);
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compare(a[at], b[at]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

const ODD_KEYS = [
  { text: "!false", place: [0, 0] },
  { text: "!true", place: [0, 1] },
  { text: "pear", place: [2, 1] },
  { text: "fig", place: [2, 0] },
  { text: "()", place: [4, 0] },
  ...["0", "0.0", "-0.0", "1e+300", "-1e+300", "1e-300", "4611686018427387904"].map(number),
  ...["4611686018427388000.0", "9223372036854775807", "9223372036854776000.0"].map(number),
  ...["-9223372036854775808", "-9223372036854776000.0"].map(number),
  ...["", "\0", "a\0", "a"].map(string),
  tuple(int(1), tuple(number("2.0"), string("é"))),
  tuple(number("1.0"), tuple(int(2), string("é"))),
];

/** The key for each index. Executables hash only the first 248 bytes of a string. */
const FAMILIES = {
  ints: (at) => int((at - 200) * 2 ** (at % 40)),
  floats: (at) => number(at < 2 ? ["0.0", "-0.0"][at] : `${at - 200}.5`),
  "equal ints and floats": (at) => number(`${at >> 1}${at % 2 ? ".0" : ""}`),
  strings: (at) => string(`${"é/path/".repeat(at % 15)}${(at * 7) % 401}`),
  "strings that collide": (at) => string(at % 5 ? `${at}` : `${"x".repeat(248)}${1000 + at}`),
  tuples: (at) => tuple(int((at % 7) - 3), string(`a long row ${at % 3}`), int(at >> 3)),
  "all kinds": (at) => ODD_KEYS[at >> 3] ?? [int(at), tuple(int(at), int(0))][at % 2],
  "a few lists": (at) => (at % 150 === 149 ? tuple(int(0), list(int(at))) : int(at)),
};
const KEY_COUNT = 400;

/**
 * A step is `(action, start, stride, count)`, and picks that many keys. The newest version is held
 * only by the fold, so it is updated in place until a step keeps it.
 */
const PROGRAM = `{
  (keys, runs) = !in;
  pool = !toArray < keys;
  isSet = keyed => $(kind(keyed) == 'set);
  add = (keyed, i) => $(isSet(keyed) ? insert(keyed, pool[i]) : put(keyed, pool[i], [i]));
  find = keyed => i => $(isSet(keyed) ? has(keyed, pool[i]) : get(keyed, pool[i], []));
  step = {
    ((keyed, kept, notes), (action, start, stride, count)) = !in;
    picked = $(range(0, count) |> map(i => (start + i * stride) % size(pool)));
    !out = $(
      action == 'add ? (reduce(add, keyed, picked), kept, notes)
      : action == 'remove ? (reduce((so, i) => remove(so, pool[i]), keyed, picked), kept, notes)
      : action == 'keep ? (keyed, cons(keyed, kept), notes)
      : action == 'restore ? (nth(kept, start % size(kept)), kept, notes)
      : action == 'find ? (keyed, kept, cons(map(find(keyed), take(9, picked)), notes))
      : action == 'ends
        ? (keyed, kept, cons(isEmpty(keyed) ? [] : [first(keyed), last(keyed)], notes))
      : (isSet(keyed) ? keyed : merge(keyed, {:}), kept, notes));
  };
  report = keyed => $((
    size(keyed),
    toList(keyed),
    not isSet(keyed) and all(key => kind(key) == 'string, keys) ? toJson(keyed) : "",
  ));
  run = {
    (form, steps) = !in;
    empty = $(form == 'set ? toSet([]) : form == 'map ? toMap([]) : {:});
    (keyed, kept, notes) = $(reduce(step, (empty, [empty], []), steps));
    !out = $((map(report, cons(keyed, kept)), notes));
  };
  !out = $(map(run, runs));
}`;

/** What the program prints for one run. A version's entries are in the order of their arrival. */
function model(keys, [form, steps]) {
  const isSet = form === "set";
  const order = (a, b) => compare(a.key.place, b.key.place);
  const identity = keys.map((key) => keys.findIndex((each) => order({ key }, { key: each }) === 0));
  const ascending = ({ entries }) => [...entries.values()].sort(order);
  const shown = ({ key, value }) => (isSet ? key.text : `(${key.text}, [${value}])`);
  const copy = (version) => ({ ...version, entries: new Map(version.entries) });
  let now = { entries: new Map(), remembers: form === "record" };
  const [kept, notes] = [[copy(now)], []];
  for (const [action, start, stride, count] of steps) {
    const picked = Array.from({ length: count }, (_, i) => (start + i * stride) % keys.length);
    const entryOf = (i) => now.entries.get(identity[i]);
    if (action === "add") {
      for (const i of picked)
        now.entries.set(identity[i], {
          id: identity[i],
          key: entryOf(i)?.key ?? keys[i],
          value: i,
        });
    } else if (action === "remove") for (const i of picked) now.entries.delete(identity[i]);
    else if (action === "keep") kept.unshift(copy(now));
    else if (action === "restore") now = copy(kept[start % kept.length]);
    else if (action === "find") {
      const found = picked.slice(0, 9).map(entryOf);
      notes.unshift(found.map((entry) => (isSet ? `!${!!entry}` : `[${entry?.value ?? ""}]`)));
    } else if (action === "ends") {
      const entries = ascending(now).map(shown);
      notes.unshift(entries.length > 0 ? [entries[0], entries.at(-1)] : []);
    } else if (!now.remembers) {
      now = { entries: new Map(ascending(now).map((each) => [each.id, each])), remembers: true };
    }
  }
  const hasJson = !isSet && keys.every(({ text }) => text.startsWith('"'));
  const reports = [now, ...kept].map((version) => {
    const arrivals = version.remembers ? [...version.entries.values()] : ascending(version);
    const json = `{${arrivals.map(({ key, value }) => `${key.text}:[${value}]`).join(",")}}`;
    const elements = ascending(version).map(shown).join(", ");
    return `(${version.entries.size}, [${elements}], ${JSON.stringify(hasJson ? json : "")})`;
  });
  return `([${reports.join(", ")}], [${notes.map((note) => `[${note.join(", ")}]`).join(", ")}])`;
}

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([name, n]) => new Array(n).fill(name)));
const STEP = fc.tuple(
  weighted({ add: 8, remove: 4, keep: 2, restore: 1, find: 2, ends: 1, remember: 1 }),
  fc.nat(KEY_COUNT),
  fc.constantFrom(0, 1, 1, 3, 7, 10, 399),
  fc.constantFrom(1, 5, 60, 300, 600, 900),
);
const RUN = fc.noBias(
  fc.tuple(
    fc.constantFrom("set", "map", "record"),
    fc.array(STEP, { minLength: 4, maxLength: 14, size: "max" }),
  ),
);

describe.concurrent("both backends agree with a model of", () => {
  const keysOf = (family) => Array.from({ length: KEY_COUNT }, (_, at) => family(at));
  const cases = (make) =>
    Object.entries(FAMILIES).map(([title, family], at) => {
      const [stdin, stdout] = make(keysOf(family), SEED + at);
      return { title, args: ["--input", "gg"], stdin, stdout: `${stdout}\n` };
    });

  it("large sets and maps, whose old versions stay as they were", async () => {
    const all = cases((keys, seed) => {
      const runs = fc.sample(RUN, { seed, numRuns: 16 });
      const texts = runs.map(
        ([form, steps]) => `('${form}, [${steps.map((step) => `('${step})`)}])`,
      );
      return [
        `([${printed(keys)}], [${texts}])`,
        `[${runs.map((run) => model(keys, run)).join(", ")}]`,
      ];
    });
    expect(await problemsOfSource(PROGRAM, all, BACKENDS)).toEqual([]);
  });

  it("stable sorting of long lists", async () => {
    const all = cases((keys, seed) => {
      const picks = fc.sample(fc.noBias(fc.constantFrom(...keys)), { seed, numRuns: 1500 });
      const sorted = [...picks.keys()].sort((a, b) => compare(picks[a].place, picks[b].place));
      return [`[${printed(picks)}]`, `[${sorted.join(", ")}]`];
    });
    const program = "{ !out = $(enumerate(.) |> sortBy((_, key) => key) |> map((at, _) => at)) }";
    expect(await problemsOfSource(program, all, BACKENDS)).toEqual([]);
  });
});

it("`last` looks at one element of an array, a set or a map", async () => {
  const program = `{
    grown = (add, start) => $(range(0, 100000) |> reduce((seq, _) => add(seq, last(seq)), start));
    !out = $((
      last(grown((array, n) => push(array, n + 1), fill(1, 0))),
      last(grown((set, n) => insert(set, n + 1), toSet([0]))),
      last(grown((map, (key, n)) => put(map, key + 1, n - 1), toMap([(0, 0)]))),
    ));
  }`;
  const stdout = "(100000, 100000, (100000, -100000))\n";
  expect(await problemsOfSource(program, [{ stdout }], [EVALUATOR, NATIVE])).toEqual([]);
});

it("keys compute the same lazy cells in a map that has been a hash table", async () => {
  const program = `{
    lazy = digits => $(digits |> lazyMap(trace));
    keys = [[1, 2, 3], [4, 5, 6], [1, 7, 8], [9, 0], [4, 5, 2], [1, 2, 4]];
    !out = $(keys |> map(lazy) |> reduce(insert, toSet(range(0, .))) |> size);
  }`;
  const traces = [4, 1, 1, 7, 2, 9, 4, 5, 5, 2, 6, 1, 2, 4, 3].map(String);
  const cases = [0, 600, 1001].map((n) => ({ args: [`${n}`], stdout: `${n + 6}\n`, traces }));
  expect(await problemsOfSource(program, cases, [EVALUATOR, NATIVE])).toEqual([]);
});
