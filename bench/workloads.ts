// The programs in bench/workloads/, and how large to run them.
import { accessLog, inputFile, type LineMaker, prose, requestLog } from "./inputs.js";

export interface Workload {
  readonly name: string;
  /** Which native peer it has: C, OCaml or jq. */
  readonly group: "scalar" | "arrays" | "libm" | "allocating" | "jsonl" | "regex";
  /** The size is the program's argument, or the megabytes on its stdin. */
  readonly native: number;
  readonly evaluator?: number;
  /** The Ginger program, if it is not in the workload's folder. */
  readonly source?: string;
  /** Its Lua twin needs 64-bit ints or their operators, which LuaJIT lacks. */
  readonly luaInts?: true;
  /** The workload whose twins it shares. */
  readonly twins?: string;
  readonly stream?: { readonly mode: "lines" | "jsonl"; readonly line: LineMaker };
}

// biome-ignore format: a table reads best with one row to a line
export const WORKLOADS: readonly Workload[] = [
  { name: "fib-loop", group: "scalar", native: 1_000_000_000, evaluator: 30_000_000, source: "examples/fib.gg", luaInts: true },
  { name: "fib-recursive", group: "scalar", native: 42, evaluator: 35 },
  { name: "takeuchi", group: "scalar", native: 11, evaluator: 9 },
  { name: "binomial", group: "scalar", native: 32 },
  { name: "collatz", group: "scalar", native: 3_000_000, evaluator: 300_000, luaInts: true },
  { name: "mandelbrot", group: "scalar", native: 2500, evaluator: 800 },
  { name: "nbody", group: "scalar", native: 8_000_000, evaluator: 200_000 },
  { name: "maths", group: "libm", native: 5_000_000 },
  { name: "sieve", group: "arrays", native: 100_000_000, evaluator: 10_000_000 },
  { name: "knapsack", group: "arrays", native: 100_000, evaluator: 3000 },
  { name: "matrix-product", group: "arrays", native: 700, evaluator: 400 },
  { name: "spectral-norm", group: "arrays", native: 3000, evaluator: 800, luaInts: true },
  { name: "fannkuch", group: "arrays", native: 10, evaluator: 9 },
  { name: "nbody-array", group: "arrays", native: 5_000_000, twins: "nbody" },
  { name: "binary-trees", group: "allocating", native: 19, evaluator: 16, luaInts: true },
  { name: "red-black", group: "allocating", native: 600_000, evaluator: 150_000 },
  { name: "derivative", group: "allocating", native: 10, evaluator: 9 },
  { name: "interpreter", group: "allocating", native: 100_000 },
  { name: "queens", group: "allocating", native: 12, evaluator: 11 },
  { name: "merge-sort", group: "allocating", native: 500_000, evaluator: 100_000 },
  { name: "pipeline", group: "allocating", native: 50_000, evaluator: 8000, luaInts: true },
  { name: "word-frequency", group: "allocating", native: 10, evaluator: 10, stream: { mode: "lines", line: prose } },
  { name: "jsonl-filter", group: "jsonl", native: 30, stream: { mode: "jsonl", line: requestLog } },
  { name: "log-filter", group: "regex", native: 10, stream: { mode: "lines", line: accessLog } },
  { name: "log-groups", group: "regex", native: 10, stream: { mode: "lines", line: accessLog } },
];

/** What the command line asks for. */
export interface Settings {
  readonly workloads: readonly Workload[];
  readonly runs: number;
  readonly size?: number;
}

export function fileOf({ name, source, twins }: Workload, extension: string): string {
  const stem = (extension !== "gg" && twins) || name;
  return (extension === "gg" && source) || `bench/workloads/${stem}/${stem}.${extension}`;
}

export function flagsOf({ stream }: Workload): string[] {
  return stream ? ["--input", stream.mode, "--output", stream.mode] : [];
}

export function inputOf(
  { name, stream }: Workload,
  size: number,
): { args: string[]; stdin?: string } {
  return stream
    ? { args: [], stdin: inputFile(stream.line, size, `${name}.in`) }
    : { args: [String(size)] };
}

export function labelOf({ name, stream }: Workload, size: number): string {
  return `${name} ${size.toLocaleString("en")}${stream ? " MB" : ""}`;
}
