// Executables from `ginger build`, beside C, OCaml and jq.
import { copyFileSync } from "node:fs";
import { buildNative, type Command, execute, type Measurement, race, scratch } from "../measure.js";
import { need } from "../peers.js";
import {
  atLeast,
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
import { compileC } from "../twins.js";
import { fileOf, flagsOf, inputOf, labelOf, type Settings, type Workload } from "../workloads.js";

/** Prepares a workload's twin, and gives the command that runs it. */
type Peer = (workload: Workload) => Command;

function cCompiler(compiler: "clang-14" | "gcc"): Peer {
  return (workload) => compileC(compiler, fileOf(workload, "c"));
}

function ocaml(workload: Workload): Command {
  // The compiler leaves its object files beside the source.
  copyFileSync(fileOf(workload, "ml"), scratch("twin.ml"));
  execute([need("ocamlopt"), "-O3", scratch("twin.ml"), "-o", scratch("ocaml")]);
  return [scratch("ocaml")];
}

function jq(workload: Workload): Command {
  const flags = workload.stream?.mode === "lines" ? "-Rr" : "-c";
  return [need("jq"), flags, "-f", fileOf(workload, "jq")];
}

/** Ginger's measurement, then each peer's. */
function compare(workload: Workload, peers: Peer[], settings: Settings): [string, Measurement[]] {
  const size = settings.size ?? workload.native;
  const { args, stdin } = inputOf(workload, size);
  const ginger = [buildNative(fileOf(workload, "gg"), flagsOf(workload)), "--jobs", "1"];
  const commands = [ginger, ...peers.map((peer) => peer(workload))];
  const withArgs = commands.map((command) => [...command, ...args]);
  return [labelOf(workload, size), race(settings.runs, withArgs, stdin)];
}

/** Prints the table, and gives each workload's time as a ratio to clang's. */
function besideC(title: string, workloads: readonly Workload[], settings: Settings): number[] {
  heading(title);
  table("workload", "Ginger", "clang", "gcc", "time / clang", "time / gcc", "memory / clang");
  const peers = [cCompiler("clang-14"), cCompiler("gcc")];
  const ratios = workloads.map((workload) => {
    const [label, all] = compare(workload, peers, settings);
    const [ginger, ...twins] = all;
    const ratio = twins.map((twin) => ginger.seconds / twin.seconds);
    const memory = times(ginger.megabytes / twins[0].megabytes);
    row(label, ...all.map((each) => seconds(each.seconds)), ...ratio.map(times), memory);
    return ratio;
  });
  const [clang, gcc] = peers.map((_, at) => ratios.map((ratio) => ratio[at]));
  row("geometric mean", "", "", "", times(geometricMean(clang)), times(geometricMean(gcc)), "");
  return clang;
}

function arrays(workloads: readonly Workload[], settings: Settings): void {
  const clang = besideC("Native code on arrays", workloads, settings);
  targets(
    atMost("mean time / clang", geometricMean(clang), 1.15),
    atMost("worst time / clang", Math.max(...clang), 1.5),
  );
}

function scalar(workloads: readonly Workload[], settings: Settings): void {
  const clang = besideC("Native code on numbers", workloads, settings);
  targets(
    atMost("mean time / clang", geometricMean(clang), 1),
    atMost("worst time / clang", Math.max(...clang), 1.15),
  );
}

function libm(workloads: readonly Workload[], settings: Settings): void {
  heading("Native maths, beside C's libm");
  table("workload", "Ginger", "clang", "time / clang");
  for (const workload of workloads) {
    const [label, [ginger, twin]] = compare(workload, [cCompiler("clang-14")], settings);
    row(
      label,
      seconds(ginger.seconds),
      seconds(twin.seconds),
      times(ginger.seconds / twin.seconds),
    );
  }
}

function allocating(workloads: readonly Workload[], settings: Settings): void {
  heading("Native code on data");
  table("workload", "Ginger", "OCaml", "time / OCaml", "Ginger", "OCaml", "memory / OCaml");
  const time: number[] = [];
  const memory: number[] = [];
  for (const workload of workloads) {
    const [label, [ginger, twin]] = compare(workload, [ocaml], settings);
    const [slower, larger] = [ginger.seconds / twin.seconds, ginger.megabytes / twin.megabytes];
    const peaks = [ginger.megabytes, twin.megabytes].map(megabytes);
    row(
      label,
      seconds(ginger.seconds),
      seconds(twin.seconds),
      times(slower),
      ...peaks,
      times(larger),
    );
    time.push(slower);
    memory.push(larger);
  }
  row("geometric mean", "", "", times(geometricMean(time)), "", "", times(geometricMean(memory)));
  targets(
    atMost("mean time / OCaml", geometricMean(time), 1),
    atMost("worst time / OCaml", Math.max(...time), 1.25),
    atMost("worst memory / OCaml", Math.max(...memory), 1.5),
  );
}

/** How many times as fast as jq each workload is. */
function besideJq(workloads: readonly Workload[], settings: Settings): number[] {
  table("workload", "Ginger", "jq", "time / jq", "memory / jq");
  return workloads.map((workload) => {
    const [label, [ginger, twin]] = compare(workload, [jq], settings);
    const ratios = [ginger.seconds / twin.seconds, ginger.megabytes / twin.megabytes];
    row(label, seconds(ginger.seconds), seconds(twin.seconds), ...ratios.map(times));
    return twin.seconds / ginger.seconds;
  });
}

function jsonl(workloads: readonly Workload[], settings: Settings): void {
  heading("Native code on JSON lines");
  targets(atLeast("speed / jq", Math.min(...besideJq(workloads, settings)), 3));
}

function regex(workloads: readonly Workload[], settings: Settings): void {
  heading("Native code with regular expressions");
  const speedUps = besideJq(workloads, settings);
  targets(
    ...workloads.map(({ name }, at) =>
      atLeast(`${name}, speed / jq`, speedUps[at], name === "log-groups" ? 2 : 3),
    ),
  );
}

export function native(settings: Settings): void {
  for (const [name, report] of Object.entries({ scalar, arrays, libm, allocating, jsonl, regex })) {
    const chosen = settings.workloads.filter(({ group }) => group === name);
    if (chosen.length > 0) report(chosen, settings);
  }
}
