// Programs that were written the plain way, beside twins in C, JavaScript and Python.
import { buildNative, type Command, GINGER, race } from "../measure.js";
import { hasTwinInC, PLAIN_PROGRAMS, type PlainProgram, plainFile } from "../plain-programs.js";
import { atMost, geometricMean, heading, row, seconds, table, targets, times } from "../report.js";
import { compileC, python } from "../twins.js";
import type { Settings } from "../workloads.js";

/** Prints a table, and gives the mean and the worst of Ginger's time over the twin's. */
function beside(
  twin: string,
  programs: readonly PlainProgram[],
  backend: "native" | "evaluator",
  { runs }: Settings,
  commandsOf: (program: PlainProgram) => Command[],
): [mean: number, worst: number] {
  heading(
    `Plain programs, ${backend === "native" ? "natively" : "in the evaluator"}, beside ${twin}`,
  );
  table("program", "Ginger", twin, `time / ${twin}`);
  const ratios = programs.map((program) => {
    const size = program[backend];
    const commands = commandsOf(program).map((command) => [...command, String(size)]);
    const [ours, theirs] = race(runs, commands).map((each) => each.seconds);
    const label = `${program.name} ${size.toLocaleString("en")}`;
    row(label, seconds(ours), seconds(theirs), times(ours / theirs));
    return ours / theirs;
  });
  row("geometric mean", "", "", times(geometricMean(ratios)));
  return [geometricMean(ratios), Math.max(...ratios)];
}

function onOneJob(program: PlainProgram): Command {
  return [buildNative(plainFile(program, "gg")), "--jobs", "1"];
}

export function plain(settings: Settings): void {
  const numeric = PLAIN_PROGRAMS.filter(hasTwinInC);
  const [mean, worst] = beside("clang", numeric, "native", settings, (each) => [
    onOneJob(each),
    compileC("clang-14", plainFile(each, "c")),
  ]);
  targets(atMost("mean time / clang", mean, 1.3), atMost("worst time / clang", worst, 2));

  const others = PLAIN_PROGRAMS.filter((each) => !hasTwinInC(each));
  const [, worstToNode] = beside("Node", others, "native", settings, (each) => [
    onOneJob(each),
    [process.execPath, plainFile(each, "js")],
  ]);
  targets(atMost("worst time / Node", worstToNode, 1));
}

export function plainEvaluated(settings: Settings): void {
  const interpreter = python();
  const [, worst] = beside("CPython", PLAIN_PROGRAMS, "evaluator", settings, (each) => [
    [...GINGER, "eval", plainFile(each, "gg")],
    [interpreter, plainFile(each, "py")],
  ]);
  targets(atMost("worst time / CPython", worst, 2.5));
}
