// Filters over JSON lines and CSV, beside jq, DuckDB and Miller, by wall time.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { type Query, quoted, startDuckDb } from "../duckdb.js";
import { eventLog, inputFile, sales } from "../inputs.js";
import { buildNative, type Command, GINGER, measure, scratch } from "../measure.js";
import { need } from "../peers.js";
import {
  atLeast,
  atMost,
  heading,
  megabytes,
  row,
  seconds,
  table,
  targets,
  times,
} from "../report.js";
import type { Settings } from "../workloads.js";

/** The targets are set for two cores, whatever the machine has. */
const CORES = 2;

interface Filter {
  readonly formula: string;
  readonly jq: string;
  /** What stands before and after `FROM events`. */
  readonly sql: readonly [string, string];
}

const FILTERS: Readonly<Record<string, Filter>> = {
  "three fields of a sixth": {
    formula: ".ms > 900 ? {.id, .path, user: .user.name} : null",
    jq: "select(.ms > 900) | {id, path, user: .user.name}",
    sql: ['SELECT id, path, "user".name AS "user"', "WHERE ms > 900"],
  },
  "nested fields of all": {
    formula: "{.id, .user.place.city, .user.place.lat, .note, s: .ms / 1000}",
    jq: "{id, city: .user.place.city, lat: .user.place.lat, note, s: (.ms / 1000)}",
    sql: ['SELECT id, "user".place.city, "user".place.lat, note, ms / 1000 AS s', ""],
  },
  "a search in lists": {
    formula: "any(item => item.price > 95, .items) ? {.id, .items} : null",
    jq: "select(any(.items[]; .price > 95)) | {id, items}",
    sql: ["SELECT id, items", "WHERE list_bool_or([item.price > 95 FOR item IN items])"],
  },
  "whole records of a tenth": {
    formula: ".status == 503 ? . : null",
    jq: "select(.status == 503)",
    sql: ["SELECT *", "WHERE status = 503"],
  },
};

type Contestant = () => ReturnType<Query>;

function running(command: Command): Contestant {
  return async () => ({ wallSeconds: measure(command).wallSeconds, output: scratch("stdout") });
}

/** The tools differ in how they spell a number, and DuckDB moves a rare key and fills it with `null`. */
function digestOf(file: string): string {
  const hash = createHash("sha256");
  for (const line of readFileSync(file, "utf8").trimEnd().split("\n")) {
    const fields = Object.entries(JSON.parse(line)).filter(([, value]) => value !== null);
    hash.update(JSON.stringify(fields.sort(([a], [b]) => (a < b ? -1 : 1))));
  }
  return hash.digest("hex");
}

/** The best time of each. They take turns, and must all write the same JSON lines. */
async function bestTimes(runs: number, contestants: readonly Contestant[]): Promise<number[]> {
  const best = contestants.map(() => Number.POSITIVE_INFINITY);
  const digests: string[] = [];
  for (let run = 0; run < runs; run++) {
    for (const [at, contestant] of contestants.entries()) {
      const { wallSeconds, output } = await contestant();
      best[at] = Math.min(best[at], wallSeconds);
      digests[at] ??= digestOf(output);
    }
  }
  if (new Set(digests).size > 1) throw new Error(`the outputs differ:\n${digests.join("\n")}`);
  return best;
}

function built(formula: string, flags: readonly string[]): string {
  writeFileSync(scratch("filter.gg"), `{ !out = $(${formula}) }`);
  return buildNative(scratch("filter.gg"), flags);
}

async function jsonLines(runs: number, size: number): Promise<void> {
  heading(`Filters on ${size} MB of JSON lines`);
  table(
    "filter",
    "Ginger",
    "one job",
    "`query`",
    "DuckDB",
    "jq",
    "speed / DuckDB",
    "one job / DuckDB",
    "speed / jq",
    "`query` / jq",
  );
  const [file, duckDb] = [inputFile(eventLog, size, "events.jsonl"), await startDuckDb(CORES)];
  const events = `read_ndjson(${quoted(file)}, timestampformat = 'none', dateformat = 'none')`;
  const ratios: number[][] = [];
  let peak = 0;
  for (const [name, { formula, jq, sql }] of Object.entries(FILTERS)) {
    const executable = built(formula, ["--each", "--input", "jsonl", "--jobs", `${CORES}`]);
    const all = await bestTimes(runs, [
      running([executable, file]),
      running([executable, "--jobs", "1", file]),
      running([...GINGER, "query", formula, file]),
      () => duckDb(`${sql[0]} FROM ${events} ${sql[1]}`),
      running([need("jq"), "-c", jq, file]),
    ]);
    const [native, oneJob, query, byDuckDb, byJq] = all;
    const speeds = [byDuckDb / native, byDuckDb / oneJob, byJq / native, byJq / query];
    ratios.push(speeds);
    row(name, ...all.map(seconds), ...speeds.map(times));
    const copies = Array.from({ length: Math.ceil(1000 / size) }, () => file);
    peak = Math.max(peak, measure([executable, ...copies]).megabytes);
  }
  const worst = (at: number): number => Math.min(...ratios.map((speeds) => speeds[at]));
  targets(
    atLeast("worst speed / DuckDB", worst(0), 2.5),
    atLeast("worst speed of one job / DuckDB", worst(1), 1.3),
    atLeast("worst speed / jq", worst(2), 15),
    atLeast("worst speed of `query` / jq", worst(3), 1.5),
    atMost("worst native memory on 1 GB", peak, 50, megabytes),
  );
}

const GROUP_AND_SUM = `map((city, sum) => {city: city, units_sum: sum}, reduce(
  (sums, sale) => put(sums, sale.city, get(sums, sale.city, 0) + toNumber(sale.units)), toMap([]), .
))`;

async function csv(runs: number, size: number): Promise<void> {
  heading(`A group-and-sum on ${size} MB of CSV`);
  table("Ginger", "Miller", "speed / Miller");
  const file = inputFile(sales, size, "sales.csv");
  const verbs = "stats1 -a sum -f units -g city then sort -f city".split(" ");
  const [native, miller] = await bestTimes(runs, [
    running([built(GROUP_AND_SUM, ["--input", "csv", "--output", "raw"]), file]),
    running([need("mlr"), "--icsv", "--ojsonl", ...verbs, file]),
  ]);
  row(seconds(native), seconds(miller), times(miller / native));
  targets(atLeast("speed / Miller", miller / native, 3));
}

export async function filters({ runs, size = 120 }: Settings): Promise<void> {
  await jsonLines(runs, size);
  await csv(runs, size);
}
