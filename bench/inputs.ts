// Generated input, the same on every run.
import { appendFileSync, writeFileSync } from "node:fs";
import { scratch } from "./measure.js";

/** Gives ints from 0 up to `bound`. */
type Random = (bound: number) => number;

export type LineMaker = (random: Random, index: number) => string;

/** One of 20,000 words, the early ones far more often. */
function word(random: Random): string {
  return (Math.imul(random(1 + random(1 + random(20_000))) + 1, 2654435761) >>> 4).toString(36);
}

export const prose: LineMaker = (random: Random): string =>
  Array.from({ length: 10 }, () => word(random)).join(" ");

export const requestLog: LineMaker = (random: Random, id: number): string =>
  JSON.stringify({
    id,
    time: new Date(1.7e12 + id * 1000).toISOString(),
    method: ["GET", "GET", "POST", "PUT"][random(4)],
    path: `/api/${word(random)}/${random(1000)}`,
    status: [200, 200, 200, 200, 200, 200, 201, 304, 404, 503][random(10)],
    ms: random(10_000) / 10,
    user: { name: word(random), admin: random(20) === 0 },
    tags: [word(random), word(random)],
  });

export const accessLog: LineMaker = (random: Random, id: number): string => {
  const client = `10.${random(256)}.${random(256)}.${random(256)} - ${word(random)}`;
  const method = ["GET", "GET", "POST", "PUT"][random(4)];
  const request = `"${method} /api/${word(random)}/${random(1000)} HTTP/1.1"`;
  const status = [200, 200, 200, 200, 200, 200, 201, 304, 404, 503][random(10)];
  return `${client} [${new Date(1.7e12 + id * 1000).toISOString()}] ${request} ${status} ${random(50_000)}`;
};

const CITIES: readonly string[] = [
  "Zürich",
  "São Paulo",
  "東京",
  "Москва",
  "Leeds",
  "القاهرة",
  "Austin",
];
const NOTES: readonly string[] = [
  "café au lait",
  "注文を確認しました",
  'said "later"',
  "ok 👍",
  "two\nlines",
  "fine",
];

/** Nested objects, floats of up to 17 digits, escapes, text beyond ASCII, and a key that is rare. */
export const eventLog: LineMaker = (random: Random, id: number): string =>
  JSON.stringify({
    id,
    time: new Date(1.7e12 + id * 1000).toISOString(),
    path: `/api/${word(random)}/${random(1000)}`,
    status: [200, 200, 200, 200, 200, 200, 201, 304, 404, 503][random(10)],
    ms: random(10_700) / 10,
    ...(random(10) === 0 ? { retries: 1 + random(3) } : {}),
    user: {
      name: word(random),
      admin: random(20) === 0,
      place: { city: CITIES[random(7)], lat: random(1.8e6) / 1e4 - 90, lon: random(3.6e6) / 1e4 },
    },
    note: `${NOTES[random(6)]} ${word(random)}`,
    items: Array.from({ length: random(3) }, () => ({
      sku: word(random),
      price: random(9999) / 100,
    })),
  });

/** CSV with a header, and a column that is often quoted. */
export const sales: LineMaker = (random: Random, id: number): string => {
  if (id === 0) return "id,day,city,product,note,units,price";
  const day = new Date(1.7e12 + id * 1000).toISOString().slice(0, 10);
  const note = random(4) === 0 ? `"${word(random)}, ${word(random)}"` : word(random);
  return [id, day, CITIES[random(7)], word(random), note, random(50), random(9999) / 100].join();
};

/** Writes lines until there are `megabytes` of them, and gives the file's path. */
export function inputFile(line: LineMaker, megabytes: number, name: string = "stdin"): string {
  const path = scratch(name);
  let seed = 1;
  const random: Random = (bound) => {
    seed = (seed * 48271) % 2147483647;
    return seed % bound;
  };
  writeFileSync(path, "");
  for (let size = 0, index = 0; size < megabytes * 1e6; ) {
    const batch = Array.from({ length: 1000 }, () => `${line(random, index++)}\n`).join("");
    appendFileSync(path, batch);
    size += Buffer.byteLength(batch);
  }
  return path;
}

/** A program of `count` bindings in one chain, with arithmetic, branches, tuples and calls. */
export function programOfSize(count: number): string {
  const edges = [
    (x: string, n: number): string => `!add < (${x}, ${n})`,
    (x: string, n: number): string => `!if < (!lt < (${x}, ${n}), !mul < (${x}, 3), ${x})`,
    (x: string, n: number): string => `mix < (${x}, ${n})`,
    (x: string, n: number): string => `!bitXor < (${x}, ${n})`,
  ];
  const bindings = Array.from(
    { length: count },
    (_, n) => `v${n + 1} = ${edges[n % edges.length](`v${n}`, n)};\n`,
  );
  const mix = "mix = { (a, b) = !in; !out = !rem < (!add < (!mul < (a, 31), b), 1000003) }";
  const path = scratch(`bindings-${count}.gg`);
  writeFileSync(path, `{\n${mix};\nv0 = !in;\n${bindings.join("")}!out = v${count};\n}\n`);
  return path;
}
