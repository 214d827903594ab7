// Turns recursion into a loop when all that follows the call is to add or multiply its result, which
// wrapping ints allow, or to put it in a new cell. The loop counts the calls that it stands for, so
// that endless recursion still ends in an error.
import { FAULTS } from "../../../core/contract/faults.js";
import { IMMEDIATES } from "../../layout.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  intAtom,
  type PureOperation,
  type Register,
  type Representation,
  register,
  type TypedFunction,
  type TypedOperation,
  type TypedProgram,
  wordAtom,
} from "../../typed/form.js";
import { calleesOf, functionsOf, isHarmless, tailGroups } from "../../typed/walk.js";

/** About as many of the smallest frames as the stack holds. */
const MOST_CALLS: Atom = intAtom(2 ** 26);

const NOTHING: Atom = wordAtom(IMMEDIATES.UNIT);

/** A block's last call, and its last instruction, which alone uses the call's result. */
interface RecursiveCall {
  readonly call: Instruction;
  readonly last: Instruction;
}

/** How a loop keeps, in one int, what the calls that it stands for have left to do. */
interface Accumulator {
  /** What the loop gives. */
  readonly result: Representation;
  /** Gives the function's result, from `run`, which calls the loop. */
  enter(block: Block, run: (state: Atom, tail: boolean) => Register): Atom;
  advance(block: Block, state: Atom, round: RecursiveCall): Atom;
  leave(block: Block, state: Atom, result: Atom): Atom;
}

function emit(
  block: Block,
  operation: TypedOperation,
  args: readonly Atom[],
  result?: Representation,
): Register {
  const results = result ? [register(result)] : [];
  block.statements.push({ ...operation, args, results });
  return results[0];
}

function intOp(block: Block, name: PureOperation, ...args: Atom[]): Atom {
  return emit(block, { op: "pure", name }, args, "int");
}

function runningTotal(name: "add" | "mul"): Accumulator {
  return {
    result: "int",
    enter: (_block, run) => run(intAtom(name === "add" ? 0 : 1), true),
    advance: (block, total, { call, last }) =>
      intOp(block, name, total, ...last.args.filter((arg) => arg !== call.results[0])),
    leave: (block, total, result) => intOp(block, name, total, result),
  };
}

function addressOfField(block: Block, cell: Atom, index: number): Atom {
  return intOp(block, "add", cell, intAtom(8 * (index + 1)));
}

/** Each cell is made before the call, with a hole where the result goes. */
function holeFor(result: Representation): Accumulator {
  return {
    result: "word",
    enter(block: Block, run: (state: Atom, tail: boolean) => Register): Atom {
      const holder = emit(block, { op: "make", tag: "TUPLE" }, [NOTHING], "cell");
      run(addressOfField(block, holder, 0), false);
      return emit(block, { op: "load", fields: [result] }, [holder, intAtom(0)], result);
    },
    advance(block: Block, hole: Atom, { call, last }: RecursiveCall): Atom {
      const index = last.args.indexOf(call.results[0]);
      const cell = emit(block, last, last.args.with(index, NOTHING), "cell");
      const next = addressOfField(block, cell, index);
      emit(block, { op: "store" }, [hole, cell]);
      return next;
    },
    leave(block: Block, hole: Atom, value: Atom): Atom {
      emit(block, { op: "store" }, [hole, value]);
      return NOTHING;
    },
  };
}

function accumulatorFor(
  rounds: readonly RecursiveCall[],
  result: Representation,
): Accumulator | undefined {
  const [name, ...others] = new Set(
    rounds.map(({ last }) => (last.op === "pure" ? last.name : last.op)),
  );
  if (others.length > 0) return undefined;
  if (name === "add" || name === "mul") return runningTotal(name);
  return name === "make" ? holeFor(result) : undefined;
}

/** The blocks whose result is the function's. */
function exitsOf(block: Block): Block[] {
  const last = block.statements.at(-1);
  if (block.diverges) return [];
  return last?.arms && last.results[0] === block.results[0] ? last.arms.flatMap(exitsOf) : [block];
}

/** Makes the `if`s on the way to those blocks give `result`. */
function retypeExits(block: Block, result: Representation): void {
  const last = block.statements.at(-1);
  if (block.diverges || !last?.arms || last.results[0] !== block.results[0]) return;
  const given = register(result);
  block.statements.splice(-1, 1, { ...last, results: last.results.with(0, given) });
  block.results = [given];
  for (const arm of last.arms) retypeExits(arm, result);
}

function recursiveCallOf(
  { statements, results }: Block,
  self: TypedFunction,
): RecursiveCall | undefined {
  const at = statements.findLastIndex((each) => !isHarmless(each));
  const [call, last] = [statements[at], statements[statements.length - 1]];
  if (call?.op !== "call" || call.target !== self || last.results[0] !== results[0])
    return undefined;
  const users = statements
    .slice(at + 1)
    .flatMap((each) => each.args.flatMap((arg) => (arg === call.results[0] ? [each] : [])));
  return users.length === 1 && users[0] === last ? { call, last } : undefined;
}

function countCall(block: Block, calls: Atom, site: number): Atom {
  const fail: Instruction = {
    op: "fail",
    fault: FAULTS.tooDeep,
    args: [intAtom(site)],
    results: [],
  };
  const fits = emit(block, { op: "pure", name: "lt" }, [calls, MOST_CALLS], "bool");
  emit(
    block,
    { op: "if", arms: [emptyBlock(), { statements: [fail], results: [], diverges: true }] },
    [fits],
  );
  return intOp(block, "add", calls, intAtom(1));
}

function rewrite(
  self: TypedFunction,
  exits: ReadonlyMap<Block, RecursiveCall | undefined>,
  accumulator: Accumulator,
): void {
  const [state, calls] = [register("int"), register("int")];
  const loop = {
    ...self,
    name: `${self.name}.loop`,
    accumulates: true,
    results: [accumulator.result],
    parameters: [...self.parameters, state, calls],
  };
  const callLoop = (block: Block, args: readonly Atom[], tail: boolean): Register =>
    emit(block, { op: "call", target: loop, tail }, args, accumulator.result);
  retypeExits(loop.body, accumulator.result);
  for (const [block, round] of exits) {
    const last = block.statements.at(-1);
    if (round) {
      block.statements = block.statements.filter((each) => each !== round.call && each !== last);
      const counted = countCall(block, calls, self.recursion?.site ?? -1);
      block.results = [
        callLoop(
          block,
          [...round.call.args, accumulator.advance(block, state, round), counted],
          true,
        ),
      ];
    } else if (last?.op === "call" && last.tail && last.target === self) {
      block.statements.pop();
      block.results = [callLoop(block, [...last.args, state, calls], true)];
    } else {
      if (last?.op === "call") block.statements.splice(-1, 1, { ...last, tail: false });
      block.results = [accumulator.leave(block, state, block.results[0])];
    }
  }
  const parameters = self.parameters.map(({ representation }) => register(representation));
  const body = emptyBlock();
  body.results = [
    accumulator.enter(body, (start, tail) =>
      callLoop(body, [...parameters, start, intAtom(0)], tail),
    ),
  ];
  const consumed = new Set(parameters.filter((_, at) => loop.consumed.has(loop.parameters[at])));
  Object.assign(self, { parameters, body, consumed });
}

export function accumulate(program: TypedProgram): void {
  for (const [self, group] of tailGroups(functionsOf(program))) {
    if (group.length > 1 || self.results.length !== 1) continue;
    const exits = new Map(exitsOf(self.body).map((block) => [block, recursiveCallOf(block, self)]));
    const rounds = [...exits.values()].filter((round) => round !== undefined);
    const jumps = [...exits.keys()]
      .map(({ statements }) => statements.at(-1))
      .filter((last) => last?.op === "call" && last.tail);
    const calls = (onlyTail: boolean): number =>
      calleesOf(self, onlyTail).filter((each) => each === self).length;
    const linear =
      rounds.length === calls(false) - calls(true) && jumps.length === calleesOf(self, true).length;
    const accumulator = linear && accumulatorFor(rounds, self.results[0]);
    if (accumulator) rewrite(self, exits, accumulator);
  }
}
