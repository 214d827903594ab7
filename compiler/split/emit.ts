// Writes the instructions by which a splitting copy talks to the runtime.
import { boolWord, IMMEDIATES } from "../layout.js";
import { HOLDS, type RuntimeName } from "../runtime-functions.js";
import { blockOf, emit, pure } from "../typed/emit.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  intAtom,
  isCounted,
  type Register,
  type Representation,
  register,
  type TypedFunction,
  wordAtom,
} from "../typed/form.js";

export const NOTHING: Atom = wordAtom(IMMEDIATES.UNIT);

export function runtime(block: Block, name: RuntimeName, ...args: Atom[]): Register {
  return emit(block, { op: "runtime", name }, args, ["int"])[0];
}

/** Calls the runtime for a yes or a no. */
export function ask(block: Block, name: RuntimeName, ...args: Atom[]): Register {
  return pure(block, "lt", "bool", intAtom(0), runtime(block, name, ...args));
}

function wordOf(block: Block, value: Register): Atom {
  const { representation } = value;
  if (representation === "bool") return pure(block, "boxBool", "word", value);
  const isRaw = representation === "int" || representation === "float";
  return isRaw ? emit(block, { op: "box" }, [value], ["number"])[0] : value;
}

/** Where the owner would fail, a worker does too. It needs no message, since the owner finds out why. */
export function failure(): Block {
  const fault = { code: "limit", text: "" } as const;
  const statements = [{ op: "fail", fault, args: [intAtom(-1)], results: [] } as const];
  return { statements, results: [], diverges: true };
}

/** Offers a call of `task`, which will receive `args`. */
export function offer(block: Block, task: TypedFunction, args: readonly Register[]): void {
  const copied = intAtom(HOLDS.indexOf("copied"));
  for (const each of args) runtime(block, "hold", wordOf(block, each), copied);
  runtime(block, "offer", { kind: "thunk", target: task });
}

/** Hands one call's results to the owner. There is at least one. */
export function send(block: Block, results: readonly Register[]): void {
  for (const [at, each] of results.entries())
    runtime(block, "send", wordOf(block, each), intAtom(Number(at === results.length - 1)));
}

export function receive(block: Block, layout: readonly Representation[]): Register[] {
  const next = (as: Representation): Register =>
    emit(block, { op: "runtime", name: "receive" }, [], [as])[0];
  return layout.map((each) => {
    if (isCounted(each) || each === "word") return next(each);
    if (each === "bool") return pure(block, "eq", "bool", next("word"), wordAtom(boolWord(true)));
    return pure(block, each === "int" ? "unboxInt" : "unboxFloat", each, next("number"));
  });
}

/** A function that only a splitting run calls, with no body yet. */
export function helper(
  original: TypedFunction,
  suffix: string,
  layout: readonly Representation[],
  results: readonly Representation[],
): TypedFunction {
  return {
    ...original,
    name: `${original.name}.${suffix}`,
    splits: true,
    external: false,
    total: false,
    parameters: layout.map(register),
    results: [...results],
    body: emptyBlock(),
    consumed: new Set(),
    borrowed: new Set(),
  };
}

/** What a worker runs. `work` gets the arguments of the offer. */
export function taskOf(
  original: TypedFunction,
  suffix: string,
  layout: readonly Representation[],
  work: (block: Block, args: Register[]) => void,
): TypedFunction {
  const task = helper(original, suffix, ["value"], ["value"]);
  const body = blockOf((block) => {
    const args = receive(block, layout);
    runtime(block, "end_arguments");
    work(block, args);
    return [NOTHING];
  });
  return { ...task, body, external: true, consumed: new Set(task.parameters) };
}
