// `ginger eval` beside Lua 5.4, LuaJIT's interpreter, wasmoon, CPython and the library.
import { GINGER, race } from "../measure.js";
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
import { python } from "../twins.js";
import { fileOf, flagsOf, inputOf, labelOf, type Settings, type Workload } from "../workloads.js";

const LUAJIT = "LuaJIT -joff";

export function evaluator(settings: Settings): void {
  const workloads = settings.workloads.filter((workload) => workload.evaluator);
  if (workloads.length === 0) return;
  const peers = [
    { name: "Lua", command: [need("lua5.4")], extension: "lua", bound: 1 },
    { name: LUAJIT, command: [need("luajit"), "-joff"], extension: "lua" },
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
    const able = peers.filter(({ name }) => name !== LUAJIT || !workload.luaInts);
    const commands = [
      [...GINGER, "eval", fileOf(workload, "gg"), ...flagsOf(workload), ...args],
      ...able.map(({ command, extension }) => [...command, fileOf(workload, extension), ...args]),
    ];
    const [ginger, ...twins] = race(settings.runs, commands, stdin);
    const ratio = peers.map((peer) =>
      able.includes(peer) ? [ginger.seconds / twins[able.indexOf(peer)].seconds] : [],
    );
    const memory = [megabytes(ginger.megabytes), times(ginger.megabytes / twins[0].megabytes)];
    row(labelOf(workload, size), seconds(ginger.seconds), ...ratio.map(meanCell), ...memory);
    return ratio;
  });
  const columns = peers.map((_, at) => ratios.flatMap((ratio) => ratio[at]));
  row("geometric mean", "", ...columns.map(meanCell), "", "");
  if (workloads.some(({ luaInts }) => luaInts))
    console.log("\nA cell is empty where the twin needs 64-bit ints, which LuaJIT lacks.");
  targets(
    ...peers.flatMap(({ name, bound }, at) =>
      bound ? [atMost(`mean time / ${name}`, geometricMean(columns[at]), bound)] : [],
    ),
    atMost("worst time / Lua", Math.max(...columns[0]), 2.5),
  );
  const floats = workloads.find(({ name }) => name === "mandelbrot");
  if (floats) embedded(floats, settings);
}

function meanCell(ratios: readonly number[]): string {
  return ratios.length > 0 ? times(geometricMean(ratios)) : "";
}

/** The library leaves the engine's limits on inlining alone, and a host counts steps. */
function embedded(workload: Workload, settings: Settings): void {
  const size = settings.size ?? (workload.evaluator as number);
  const args = [fileOf(workload, "gg"), String(size)];
  const [library, command] = race(settings.runs, [
    [process.execPath, "bench/embedded.js", ...args],
    [...GINGER, "eval", ...args],
  ]);
  const ratio = library.seconds / command.seconds;
  table("workload", "the library with `maxSteps`", "time / `ginger eval`");
  row(labelOf(workload, size), seconds(library.seconds), times(ratio));
  targets(atMost("the library's time / `ginger eval`", ratio, 1.4));
}
