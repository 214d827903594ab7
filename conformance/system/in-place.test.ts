// An update whose old version is only read copies nothing, as `--profile` counts exactly.
import { it } from "vitest";
import { shell } from "../harness/shell.js";

const HELPERS = `
    n = !in;
    row = _ => $(tabulate(i => i, n));
    rounds = (f, start) => $(range(0, n) |> reduce(f, start));
    long = _ => $(repeat("é", 200 + n));
    swap = (a, i, j) => $(put(put(a, i, a[j]), j, a[i]));
    bump = (a, i) => $(i < 2 ? bump(put(a, i, a[i] + 1), i + 1) : a);
    depth = (a, i) => $(i < 2 ? a[i] + depth(a, i + 1) : 0);
    enqueue = (s, x) => $(x < 0 ? enqueue(s, -x) : {...s, items: push(s.items, x)});
    wide = _ => {mem: row < 0, a: 0, b: 0, c: 0, d: 0, e: 0, f: 0, g: 0, h: 0, i: 0, j: 0, k: 0, pc: 0};
`;

/** Each makes `n` updates. */
// biome-ignore format: a table reads best with one row to a line
const FORMULAS = {
  "swapped": 'rounds((a, i) => swap(a, i, 0), row(0))',
  "popped": 'rounds(((a, _), _) => (pop(a), a[-1]), (row(0), 0))',
  "read after call": 'rounds(((a, x), i) => (bump(a, 0), x + a[i]), (row(0), 0))',
  "read by call": 'rounds(((a, x), i) => (put(a, i, 1), x + depth(a, 0)), (row(0), 0))',
  "read by a loop after a call": "rounds(((a, x), i) => (bump(a, 0), x + depth(a, 0) + sum(a)), (row(0), 0))",
  "read in arm": 'rounds(((a, x), i) => match(bump(a, 0), b => (b, b[0] > 3 ? a[i] : x)), (row(0), 0))',
  "undone": 'rounds((a, i) => match(bump(a, 0), b => i < n ? b : a), row(0))',
  "read in update": 'rounds(((a, _), i) => (i % 3 == 0 ? a : push(a, i), size(a) + a[0]), (row(0), 0))',
  "swapped in record": 'rounds((s, i) => {...s, mem: swap(s.mem, i, 0), pc: s.mem[i] + s.pc}, wide(0))',
  "swapped in grid": 'rounds((g, i) => put(g, i, swap(g[i], i, 0)), tabulate(row, n))',
  "swapped cells": 'rounds((g, i) => putIn(putIn(g, [i, 0], g[0][i]), [0, i], g[i][0]), tabulate(row, n))',
  "in tuple": 'rounds((ts, i) => put(ts, i, (push(ts[i][0], i), ts[i][1] + 1)), tabulate(i => (row(0), i), n))',
  "in list": 'rounds((l, i) => cons(put(first(l), i, 0), rest(l)), [row(0), row(1)])',
  "in pattern": 'rounds((l, i) => match(l, [a, b] => [b, put(a, i, b[i])]), [row(0), row(1)])',
  "in map": 'rounds((g, i) => put(g, i % 2, push(g[i % 2] ?? toArray([]), i)), {:})',
  "if present": 'rounds((g, i) => put(g, i % 2, i % 2 in g ? push(g[i % 2], i) : fill(1, i)), toMap([]))',
  "under pair": 'rounds((g, i) => put(g, (i % 2, "a"), push(get(g, (i % 2, "a"), fill(0, 0)), i)), toMap([]))',
  "map in map": 'rounds((g, i) => put(g, i % 2, insert(g[i % 2] ?? toSet([]), i)), toMap([]))',
  "map read": 'rounds(((m, x), i) => (put(m, i, i), x + (m[i - 1] ?? size(m))), (toMap([]), 0))',
  "in record in map": 'rounds((g, i) => put(g, "k", enqueue(g.k, i)), toMap([("k", {name: "x", items: row(0)})]))',
  "two fields": 'rounds((s, i) => i == 5 ? {...s, z: 1} : {...s, a: put(s.a, i, s.b[i]), b: put(s.b, i, s.a[i])}, {a: row(0), b: row(1)})',
  "after test": 'rounds((s, i) => match(bump(s.mem, 0), m => m[0] > 3 ? {...s, pc: s.pc + 1, mem: m} : {...s, mem: m}), wide(0))',
  "along path": 'rounds((s, i) => putIn(s, ["a", i % 2, i], i), {a: tabulate(row, 2)})',
  "along made path": 'rounds((s, i) => putIn(s, ["a"] ++ [i % 2, i], i), {a: tabulate(row, 2)})',
  "along list": 'rounds((s, i) => putIn(s, [1, i], i), [row(0), row(1)])',
  "text": 'rounds(((s, x), i) => (s ++ "ab", x + size(s) + size(s[i])), (long(0), 0))',
  "text in map": 'rounds((g, i) => put(g, i % 2, (g[i % 2] ?? long(0)) ++ "x"), {:})',
  "mixed": 'rounds((g, i) => put(g, i, put(g[i], i, g[i][0] / 2)), tabulate(row, n))',
};

it.concurrent.for(Object.entries(FORMULAS))("%s", async ([, formula], { expect }) => {
  const script = "ginger build p.gg --profile -O 1 && ./p 100 | cmp - <(ginger eval p.gg 100)";
  const { status, stderr } = await shell(script, { "p.gg": `{${HELPERS} !out = $(${formula}) }` });
  const copies = Array.from(stderr.matchAll(/^ +\d+ +(\d+) {2}p.gg/gm), ([, count]) =>
    Number(count),
  );
  expect(stderr).toMatch(/^profile: /);
  // A constant is copied once, and an array of ints once more when it gets a float.
  expect(
    copies.reduce((sum, count) => sum + count, 0),
    stderr,
  ).toBeLessThanOrEqual(2);
  expect(status).toBe(0);
});
