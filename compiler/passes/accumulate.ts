// Turns `f(n) = x + f(m)` into a loop with a running total; likewise for `*`. Wrapping ints allow
// it. The loop counts the calls that it stands for, so endless recursion still ends in an error.
import { FAULTS } from "../../core/faults.js";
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
  type TypedProgram,
} from "../typed/form.js";
import { calleesOf, functionsOf, tailGroups } from "../typed/walk.js";

/** About as many of the smallest frames as the stack holds. */
const MOST_CALLS: Atom = intAtom(2 ** 26);

/** A block's last call, when all that follows is pure and only combines its result with `term`. */
interface Step {
  readonly call: Instruction;
  readonly operation: "add" | "mul";
  readonly term: Atom;
}

/** The blocks whose result is the function's. */
function exitsOf(block: Block): Block[] {
  const last = block.statements.at(-1);
  if (block.diverges) return [];
  return last?.arms && last.results[0] === block.results[0] ? last.arms.flatMap(exitsOf) : [block];
}

function stepOf({ statements, results }: Block, self: TypedFunction): Step | undefined {
  const at = statements.findLastIndex(({ op }) => op !== "pure");
  const [call, last] = [statements[at], statements.at(-1)];
  if (call?.op !== "call" || call.target !== self || last?.op !== "pure") return undefined;
  if ((last.name !== "add" && last.name !== "mul") || last.results[0] !== results[0])
    return undefined;
  const uses = statements
    .slice(at + 1)
    .flatMap(({ args }) => args)
    .filter((arg) => arg === call.results[0]);
  const term = last.args.find((arg) => arg !== call.results[0]);
  return term && uses.length === 1 && last.args.includes(uses[0])
    ? { call, operation: last.name, term }
    : undefined;
}

function append(
  block: Block,
  name: PureOperation,
  result: Representation,
  ...args: Atom[]
): Register {
  const results = [register(result)];
  block.statements.push({ op: "pure", name, args, results });
  return results[0];
}

function jump(block: Block, target: TypedFunction, args: readonly Atom[]): void {
  block.results = [register("int")];
  block.statements.push({
    op: "call",
    target,
    tail: true,
    args,
    results: block.results as Register[],
  });
}

function rewrite(
  self: TypedFunction,
  exits: ReadonlyMap<Block, Step | undefined>,
  operation: Step["operation"],
): void {
  const [total, calls] = [register("int"), register("int")];
  const loop = {
    ...self,
    name: `${self.name}.loop`,
    parameters: [...self.parameters, total, calls],
  };
  for (const [block, step] of exits) {
    const last = block.statements.at(-1);
    if (step) {
      block.statements = block.statements.filter((each) => each !== step.call && each !== last);
      const fail: Instruction = {
        op: "fail",
        fault: FAULTS.tooDeep,
        args: [intAtom(-1)],
        results: [],
      };
      const arms: [Block, Block] = [
        emptyBlock(),
        { statements: [fail], results: [], diverges: true },
      ];
      block.statements.push({
        op: "if",
        arms,
        args: [append(block, "lt", "bool", calls, MOST_CALLS)],
        results: [],
      });
      jump(block, loop, [
        ...step.call.args,
        append(block, operation, "int", total, step.term),
        append(block, "add", "int", calls, intAtom(1)),
      ]);
    } else if (last?.op === "call" && last.tail && last.target === self) {
      block.statements.pop();
      jump(block, loop, [...last.args, total, calls]);
    } else {
      if (last?.op === "call") block.statements.splice(-1, 1, { ...last, tail: false });
      block.results = [append(block, operation, "int", total, block.results[0])];
    }
  }
  const parameters = self.parameters.map(({ representation }) => register(representation));
  self.streams = new Set(parameters.filter((_, at) => loop.streams.has(loop.parameters[at])));
  self.parameters = parameters;
  self.body = emptyBlock();
  jump(self.body, loop, [...parameters, intAtom(operation === "add" ? 0 : 1), intAtom(0)]);
}

export function accumulate(program: TypedProgram): void {
  for (const [self, group] of tailGroups(functionsOf(program))) {
    if (group.length > 1 || self.results.join() !== "int") continue;
    const exits = new Map(exitsOf(self.body).map((block) => [block, stepOf(block, self)]));
    const steps = [...exits.values()].filter((step) => step !== undefined);
    const jumps = [...exits.keys()]
      .map(({ statements }) => statements.at(-1))
      .filter((last) => last?.op === "call" && last.tail);
    const calls = (onlyTail: boolean): number =>
      calleesOf(self, onlyTail).filter((each) => each === self).length;
    const linear =
      steps.length > 0 &&
      steps.length === calls(false) - calls(true) &&
      jumps.length === calleesOf(self, true).length;
    if (linear && steps.every(({ operation }) => operation === steps[0].operation))
      rewrite(self, exits, steps[0].operation);
  }
}
