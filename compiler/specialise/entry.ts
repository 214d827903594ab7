// The function that the runtime calls. Under `--each` it does so for every record, and modules are
// evaluated only once. So a program with modules asks the runtime at which stage the run is:
//
//   whole      evaluate the modules, and apply the file's graph to the input
//   preparing  evaluate the modules, and give their values to the runtime to keep
//   prepared   fetch those values, and apply the graph
import { INT, TUPLE, UNIT } from "../../core/contract/kinds.js";
import type { Program } from "../../core/resolve/program.js";
import { arityOf } from "../../core/schedule/spread.js";
import { STAGES } from "../runtime-functions.js";
import { type Atom, intAtom } from "../typed/form.js";
import { Diverged, type TypedValue } from "./builder.js";
import { type Caller, type Calls, fromWords } from "./calls.js";

/** A program with more edges than this is compiled only for input of any kind, to save time. */
const MOST_SITES_TO_GUESS = 2000;

const NO_SITE: Atom = intAtom(-1);

/** The input is most often an int or a tuple of ints, so that case gets a copy of the program. */
function callGuessing(
  { main, sites }: Program,
  { builder: b }: Caller,
  input: TypedValue,
  call: (args: TypedValue[]) => TypedValue,
): TypedValue {
  const run = (...args: TypedValue[]): TypedValue => b.build(call(args));
  if (sites.length > MOST_SITES_TO_GUESS) return run(input);
  const arity = arityOf(main);
  const runIfInts = (args: TypedValue[]): TypedValue =>
    b.branch(
      b.all(args.map((arg) => b.test(arg, INT))),
      () => run(...args.map((arg) => b.assume(arg, INT))),
      () => run(...args),
    );
  if (arity === 1) return runIfInts([input]);
  return b.branch(
    b.test(input, TUPLE, arity),
    () => runIfInts(b.elementsOf(b.assume(input, TUPLE), arity)),
    () => run(input),
  );
}

export function compileEntry(
  program: Program,
  calls: Calls,
  caller: Caller,
  input: TypedValue,
): TypedValue {
  const { main, prepare, parameters } = program;
  const b = caller.builder;
  if (!prepare)
    return callGuessing(program, caller, input, (args) =>
      calls.enter(caller, main, [], args, NO_SITE),
    );

  const stage = b.runtimeScalar("stage");
  const isAt = (name: (typeof STAGES)[number]): Atom =>
    b.pure("eq", "bool", stage, intAtom(STAGES.indexOf(name)));
  // The parameters have the first slots. Registers are kept one by one, so no type is lost.
  const slot = (at: number): Atom => intAtom(parameters.length + at);
  let made: TypedValue | undefined;
  const evaluate = (): TypedValue => {
    made = calls.enter(caller, prepare, [], [b.scalar(UNIT)], NO_SITE);
    return made;
  };
  const fetch = (): TypedValue => {
    if (!made) throw new Diverged();
    return fromWords(
      b,
      [made.type],
      (at, fields) => b.emit({ op: "runtime", name: "kept" }, [slot(at)], [fields[at]])[0],
    )[0];
  };
  const graph = b.branch(b.not(isAt("prepared")), evaluate, fetch);
  const keep = (): TypedValue => {
    for (const [at, atom] of graph.atoms.entries())
      b.runtimeScalar("keep", slot(at), b.wordOfAtom(atom));
    return b.scalar(UNIT);
  };
  return b.branch(isAt("preparing"), keep, () =>
    callGuessing(program, caller, input, (args) => calls.apply(caller, graph, args, NO_SITE)),
  );
}
