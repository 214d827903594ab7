// Large maps and sets on both backends, beside Node's `Map` and `Set`.
import { buildNative, GINGER, race } from "../measure.js";
import { atMost, heading, row, seconds, table, targets, times } from "../report.js";
import type { Settings } from "../workloads.js";

/** Each has a program and its twin in bench/maps/. */
const PROGRAMS: readonly (readonly [name: string, size: number])[] = [
  ["distinct-strings", 1_000_000],
  ["few-strings", 10_000_000],
  ["count-by", 1_000_000],
  ["int-keys", 3_000_000],
  ["visited-pairs", 1200],
];

export function maps({ runs, size: given }: Settings): void {
  heading("Maps and sets");
  table("workload", "Node", "native", "evaluator", "native / Node", "evaluator / Node");
  const verdicts = PROGRAMS.flatMap(([name, usual]) => {
    const [path, size] = [`bench/maps/${name}`, given ?? usual];
    const commands = [
      [process.execPath, `${path}.js`],
      [buildNative(`${path}.gg`), "--jobs", "1"],
      [...GINGER, "eval", `${path}.gg`],
    ].map((command) => [...command, String(size)]);
    const [node, native, evaluator] = race(runs, commands).map((result) => result.seconds);
    row(
      `${name} ${size.toLocaleString("en")}`,
      ...[node, native, evaluator].map(seconds),
      ...[native / node, evaluator / node].map(times),
    );
    return [
      atMost(`${name}, native / Node`, native / node, 1),
      atMost(`${name}, evaluator / Node`, evaluator / node, 4),
    ];
  });
  targets(...verdicts);
}
