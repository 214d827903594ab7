// Peak memory while a long stream goes through a program, however the program refers to it.
import { inputFile, requestLog } from "../inputs.js";
import { buildNative, GINGER, race } from "../measure.js";
import { atMost, heading, megabytes, row, seconds, table, targets } from "../report.js";
import type { Settings } from "../workloads.js";

const PROGRAMS: readonly string[] = ["direct", "named", "captured", "helper"];

export function streams({ size = 200 }: Settings): void {
  heading(`Streams of ${size} MB`);
  table("program", "native memory", "evaluator memory", "native time", "evaluator time");
  const stdin = inputFile(requestLog, size);
  const results = ["lines", "jsonl"].flatMap((mode) =>
    PROGRAMS.map((name) => {
      const [source, flags] = [`bench/streams/${name}.gg`, ["--input", mode]];
      const commands = [[buildNative(source, flags)], [...GINGER, "eval", source, ...flags]];
      const both = race(1, commands, stdin);
      const peaks = both.map((each) => each.megabytes);
      row(
        `${name}, ${mode}`,
        ...peaks.map(megabytes),
        ...both.map((each) => seconds(each.seconds)),
      );
      return peaks;
    }),
  );
  const worst = (at: number): number => Math.max(...results.map((peaks) => peaks[at]));
  targets(
    atMost("worst native memory", worst(0), 20, megabytes),
    atMost("worst evaluator memory", worst(1), 200, megabytes),
  );
}
