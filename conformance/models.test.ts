// Maps, sets, sorting, strings and float printing on both backends, against plain JavaScript.
import fc from "fast-check";
import { describe, it } from "vitest";
import { check } from "./harness/model.js";

const codes = (text) => Array.from(text, (character) => character.codePointAt(0));

/** Numbers, then strings by code point, then lists. */
function compare(a, b) {
  const rank = (value) => ["number", "string", "object"].indexOf(typeof value);
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (typeof a === "number") return a - b;
  if (typeof a === "string") return compare(codes(a), codes(b));
  const at = a.findIndex((element, index) => index < b.length && compare(element, b[index]) !== 0);
  return at < 0 ? a.length - b.length : compare(a[at], b[at]);
}

/** U+FFFD comes before the emoji by code point, and after it in UTF-16. */
const textOf = (maxLength, units = "aaabbZ \t\0\x7fé\ufffd😀") =>
  fc.string({ unit: fc.constantFrom(...units), maxLength, size: "max" });
const small = fc.integer({ min: -12, max: 12 });
const key = fc.oneof(
  small,
  small.map((n) => n + 0.5),
  textOf(6),
  fc.array(small, { maxLength: 2 }),
);
const many = (element) => fc.array(element, { maxLength: 60, size: "max" });

const has = (elements, wanted) => elements.some((element) => compare(element, wanted) === 0);
const setOf = (elements) =>
  elements.filter((each, at) => !has(elements.slice(0, at), each)).sort(compare);

const objectText = (pairs) =>
  `{${[...pairs].map(([key, n]) => `${JSON.stringify(key)}:${n}`).join(",")}}`;

describe.concurrent("both backends agree with a model of", () => {
  it("arrays, any of whose versions may be read or updated", () =>
    check(
      `change = {
        (versions, [back, how, i, x]) = !in;
        array = $(versions[-1 - back % size(versions)]);
        !out = $(push(versions,
          size(array) == 0 or how == 0 ? push(array, x)
          : how == 1 ? pop(array)
          : put(array, i % size(array), how == 2 ? x : versions[i % size(versions)][0] ?? x)));
      };
      !out = $(reduce(change, fill(1, fill(at(0), 0)), at(1)));`,
      fc.tuple(
        fc.nat(9),
        fc.array(
          fc.tuple(
            fc.oneof({ arbitrary: fc.constant(0), weight: 6 }, fc.nat(300)),
            fc.nat(3),
            fc.nat(300),
            key,
          ),
          { maxLength: 300, size: "max" },
        ),
      ),
      ([size, steps]) => {
        const versions = [new Array(size).fill(0)];
        for (const [back, how, i, x] of steps) {
          const array = [...versions.at(-1 - (back % versions.length))];
          if (array.length === 0 || how === 0) array.push(x);
          else if (how === 1) array.pop();
          else array[i % array.length] = how === 2 ? x : (versions[i % versions.length][0] ?? x);
          versions.push(array);
        }
        return versions;
      },
      100,
    ));

  it("the order that maps remember", () => {
    const name = fc.oneof(textOf(2), fc.constant("long".repeat(16)), textOf(1));
    return check(
      `change = (map, [key, n]) => $(n < -4 ? remove(map, key) : n > 8 ? {...map, ...record([(key, n)])} : put(map, key, n));
      start = !parseJson < at < 0;
      end = !reduce < (change, start, at < 1);
      !out = [!toJson < end, !toJson < start, !keys < end, !toJson < !mapValues < (!abs, end)]`,
      fc
        .tuple(many(fc.tuple(name, small)), many(fc.tuple(name, small)))
        .map(([pairs, steps]) => [objectText(pairs), steps, pairs]),
      ([, steps, pairs]) => {
        const map = new Map(pairs);
        for (const [key, n] of steps) n < -4 ? map.delete(key) : map.set(key, n);
        const positive = [...map].map(([key, n]) => [key, Math.abs(n)]);
        const keys = [...map.keys()].sort(compare);
        return [objectText(map), objectText(new Map(pairs)), keys, objectText(positive)];
      },
      300,
    );
  });

  it("maps, whose old versions stay as they were", () =>
    check(
      `keys = at < 0;
      change = {
        (versions, step) = !in;
        map = !first < versions;
        key = !nth < (keys, !mod < (step, !size < keys));
        next = !if < (!lt < (step, 0), !remove < (map, key), !put < (map, key, step));
        !out = !cons < (next, versions);
      };
      versions = !reduce < (change, [!toMap < []], at < 1);
      last = !first < versions;
      !out = [
        !map < (!values, versions), !keys < last, !size < last,
        !map < ({ !out = [!has < (last, !in), !get < (last, !in, ())] }, keys),
      ]`,
      fc.tuple(
        fc.array(key, { minLength: 1, maxLength: 30, size: "max" }),
        many(fc.integer({ min: -30, max: 90 })),
      ),
      ([keys, steps]) => {
        const versions = [[]];
        for (const step of steps) {
          const chosen = keys.at(step % keys.length);
          const others = versions[0].filter(([present]) => compare(present, chosen) !== 0);
          versions.unshift(
            step < 0 ? others : [...others, [chosen, step]].sort(([a], [b]) => compare(a, b)),
          );
        }
        const [last] = versions;
        const found = keys.map((wanted) =>
          last.find(([present]) => compare(present, wanted) === 0),
        );
        return [
          versions.map((entries) => entries.map(([, value]) => value)),
          last.map(([present]) => present),
          last.length,
          found.map((entry) => [entry !== undefined, entry?.[1] ?? null]),
        ];
      },
      400,
    ));

  it("sets", () =>
    check(
      `both = (!toSet < at < 0, at < 1);
      !out = [0 < both, !union < both, !intersection < both, !difference < both, !symDifference < both]`,
      fc.tuple(many(key), many(key)),
      ([a, b]) =>
        [
          a,
          [...a, ...b],
          a.filter((each) => has(b, each)),
          a.filter((each) => !has(b, each)),
          [...a, ...b].filter((each) => has(a, each) !== has(b, each)),
        ].map(setOf),
      300,
    ));

  it("stable sorting", () =>
    check(
      "!out = [!sort < !in, !sortBy < (!first, !in)]",
      many(fc.tuple(key, small)),
      (pairs) => [pairs.toSorted(compare), pairs.toSorted(([a], [b]) => compare(a, b))],
      500,
    ));

  it("strings", () =>
    check(
      `s = at < 0; part = at < 1;
      !out = [
        !size < s, !toCodes < s, !fromCodes < !toCodes < s, !show < s, !concat < (s, part, s),
        !split < (s, part), !replace < (s, part, "<😀>"), !indexOf < (s, part),
        !slice < (!slice < (s, at < 2, at < 3), 1, 9), !words < s, !trim < s,
        !asciiLower < s, !asciiUpper < s, !compare < (s, part),
      ]`,
      fc.tuple(
        fc.oneof(textOf(24), textOf(200, "aaaaaaaaaaaaaaaaaaaab")),
        fc.oneof(textOf(2), textOf(50, "aaaaaaaaaaaaaaaaaaaab")),
        small,
        fc.integer({ min: -2, max: 30 }),
      ),
      ([s, part, from, to]) => {
        const parts = part === "" ? [...s] : s.split(part);
        const offset = s.indexOf(part);
        return [
          ...[codes(s).length, codes(s), s, JSON.stringify(s), s + part + s],
          ...[parts, parts.join("<😀>"), offset < 0 ? -1 : codes(s.slice(0, offset)).length],
          [...s].slice(Math.max(from, 0), Math.max(to, 0)).slice(1, 9).join(""),
          ...[s.match(/[^ \t]+/g) ?? [], s.replace(/^[ \t]+|[ \t]+$/g, "")],
          s.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
          s.replace(/[a-z]/g, (letter) => letter.toUpperCase()),
          Math.sign(compare(s, part)),
        ];
      },
    ));

  it("reading and printing floats", () =>
    check(
      "x = !toNumber < at < 0; !out = [!show < x, !toFixed < (x, at < 1)]",
      fc.tuple(
        fc
          .oneof(
            fc.double({ noNaN: true, noDefaultInfinity: true }),
            fc
              .tuple(fc.integer(), fc.integer({ min: -30, max: 30 }))
              .map(([n, e]) => Number(`${n}e${e}`)),
            fc.tuple(small, fc.integer({ min: -70, max: 70 })).map(([n, e]) => n * 2 ** e),
          )
          .map((x) => x.toExponential(17)),
        fc.integer({ min: 0, max: 20 }),
      ),
      ([spelling, decimals]) => {
        const x = Number(spelling);
        const fixed =
          Math.abs(x) < 1e21 ? x.toFixed(decimals) : BigInt(x) + (0).toFixed(decimals).slice(1);
        return [/[.e]/.test(x) ? `${x}` : `${x}.0`, fixed.replace(/^-(?=[0.]*$)/, "")];
      },
      5000,
    ));
});

it("times agree with Date", () => {
  const day = 86_400_000;
  const [first, last] = [Date.parse("0001-01-02"), Date.parse("9999-12-30")];
  const anyTime = fc.noBias(fc.integer({ min: first / day, max: last / day })).map((n) => n * day);
  const nearLeapDay = fc
    .tuple(fc.noBias(fc.integer({ min: 2, max: 99 })), fc.integer({ min: -1, max: 1 }), small)
    .map(([century, year, days]) => Date.UTC(century * 100 + year, 2, 1 + (days % 3)));
  const time = fc
    .tuple(fc.oneof(anyTime, nearLeapDay), fc.noBias(fc.nat(day - 1)))
    .map(([midnight, ms]) => midnight + ms);
  const zone = fc.constantFrom("Z", "+05:30", "-11:00", "+23:59");
  return check(
    `text = !formatTime < at < 0;
    !out = [text, !timeParts < at < 0, !parseTime < !replace < (text, "Z", at < 1)]`,
    fc.tuple(time, zone),
    ([ms, offset]) => {
      const date = new Date(ms);
      const text = date.toISOString();
      const [year, month, day, hour, minute, second, rest] = text.split(/\D/).map(Number);
      const weekday = date.getUTCDay() || 7;
      const parts = { year, month, day, hour, minute, second, ms: rest, weekday };
      return [text, parts, Date.parse(text.replace("Z", offset))];
    },
  );
});
