// What one call of a small rule costs a C host.
import { execute, GINGER, measure, scratch } from "../measure.js";
import { need } from "../peers.js";
import { atMost, heading, targets } from "../report.js";
import type { Settings } from "../workloads.js";

const microseconds = (value: number): string => `${value.toFixed(2)} µs`;

export function library({ runs }: Settings): void {
  heading("A library for C");
  const verdicts = ["libprice.so", "libprice.a"].map((name) => {
    const [built, host] = [scratch(name), scratch("host")];
    execute([...GINGER, "build", "examples/library/price.gg", "--emit", "library", "-o", built]);
    execute([
      need("gcc"),
      "-O2",
      "bench/library-calls.c",
      "-I",
      scratch(""),
      built,
      "-lm",
      "-o",
      host,
    ]);
    const times = Array.from({ length: runs }, () => Number(measure([host]).output));
    return atMost(`a call of ${name}, from JSON to JSON`, Math.min(...times), 2, microseconds);
  });
  targets(...verdicts);
}
