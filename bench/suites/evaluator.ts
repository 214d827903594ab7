// `ginger eval` beside Lua 5.4, wasmoon and CPython.
import { readFileSync } from "node:fs";
import { execute, GINGER, race } from "../measure.js";
import { need } from "../peers.js";
import {
  atMost,
  geometricMean,
  heading,
  megabytes,
  row,
  seconds,
  table,
  targets,
  times,
} from "../report.js";
import { fileOf, flagsOf, inputOf, labelOf, type Settings } from "../workloads.js";

/** The interpreter itself: `python3` may be a version manager's slow script. */
function python(): string {
  const printed = execute([need("python3"), "-c", "import sys; print(sys.executable)"]);
  return readFileSync(printed, "utf8").trim();
}

export function evaluator(settings: Settings): void {
  const workloads = settings.workloads.filter((workload) => workload.evaluator);
  if (workloads.length === 0) return;
  const peers = [
    { name: "Lua", command: [need("lua5.4")], extension: "lua", bound: 1.5 },
    {
      name: "wasmoon",
      command: [process.execPath, "bench/wasmoon.js"],
      extension: "lua",
      bound: 1,
    },
    { name: "CPython", command: [python()], extension: "py", bound: 1 },
  ];
  heading("The evaluator");
  table(
    "workload",
    "Ginger",
    ...peers.map(({ name }) => `time / ${name}`),
    "memory",
    "memory / Lua",
  );
  const ratios = workloads.map((workload) => {
    const size = settings.size ?? (workload.evaluator as number);
    const { args, stdin } = inputOf(workload, size);
    const commands = [
      [...GINGER, "eval", fileOf(workload, "gg"), ...flagsOf(workload), ...args],
      ...peers.map(({ command, extension }) => [...command, fileOf(workload, extension), ...args]),
    ];
    const [ginger, ...twins] = race(settings.runs, commands, stdin);
    const ratio = twins.map((twin) => ginger.seconds / twin.seconds);
    const memory = [megabytes(ginger.megabytes), times(ginger.megabytes / twins[0].megabytes)];
    row(labelOf(workload, size), seconds(ginger.seconds), ...ratio.map(times), ...memory);
    return ratio;
  });
  const means = peers.map((_, at) => geometricMean(ratios.map((ratio) => ratio[at])));
  row("geometric mean", "", ...means.map(times), "", "");
  targets(...peers.map(({ name, bound }, at) => atMost(`mean time / ${name}`, means[at], bound)));
}
