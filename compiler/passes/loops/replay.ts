// Takes the tests for overflow out of a loop that sums floats. Infinity and NaN stay in a running
// total, so one test after the last round finds them. The loop has no effects, so on any failure the
// careful loop is run from the start, and fails where the program should.
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  isCounted,
  register,
  type TypedFunction,
} from "../../typed/form.js";
import { eachBlock, isDoomed } from "../../typed/walk.js";
import type { Counting } from "./induction.js";
import { callsIn } from "./loops.js";

/** How many of its first operands an operation passes infinity and NaN on from. */
const PASSING: Readonly<Record<string, number>> = {
  fadd: 2,
  fsub: 2,
  fmul: 2,
  fdiv: 1,
  fsqrt: 1,
  fneg: 1,
  fabs: 1,
};

/** Whether the round can be run again, and on floats that are not finite. It has no other exit. */
function isRepeatable(block: Block, self: TypedFunction, mustLoop: boolean): boolean {
  if (isDoomed(block)) return true;
  if (block.diverges || (mustLoop && callsIn(block, self).length === 0)) return false;
  return block.statements.every((each) => {
    if (each.op === "call") return each.target === self;
    if (each.op === "pure") return each.name !== "floatToInt";
    if (each.op !== "if") return each.op === "load" || each.op === "test";
    const loops = each.arms.some((arm) => callsIn(arm, self).length > 0);
    return each.arms.every((arm) => isRepeatable(arm, self, loops));
  });
}

/**
 * Goes backwards through the block. `noticed` holds the floats which, if they are not finite, surely
 * make one of the parameters at `totals` so in the next round. Tests of those join `needless`.
 */
function follow(
  block: Block,
  noticed: Set<Atom>,
  totals: readonly number[],
  needless: Set<Instruction>,
): Set<Atom> {
  for (const each of block.statements.toReversed()) {
    const { args, results, arms } = each;
    if (each.op === "call") for (const at of totals) noticed.add(args[at]);
    if (each.op === "pure" && each.name === "isFinite" && noticed.has(args[0])) needless.add(each);
    if (each.op === "pure" && noticed.has(results[0]))
      for (const arg of args.slice(0, PASSING[each.name] ?? 0)) noticed.add(arg);
    if (!arms) continue;
    const [first = [], ...others] = arms
      .filter((arm) => !arm.diverges)
      .map((arm) => {
        const given = arm.results.filter((_, at) => noticed.has(results[at]));
        return follow(arm, new Set([...noticed, ...given]), totals, needless);
      });
    for (const atom of first) if (others.every((other) => other.has(atom))) noticed.add(atom);
  }
  return noticed;
}

export interface Deferral {
  /** The positions of the parameters that are running totals. */
  readonly totals: readonly number[];
  /** The tests that one of those, after the loop, stands for. */
  readonly needless: ReadonlySet<Instruction>;
}

export function findDeferral(
  self: TypedFunction,
  { round }: Counting,
  fixed: ReadonlySet<Atom>,
): Deferral | undefined {
  const { parameters, body } = self;
  const head = { ...body, statements: body.statements.slice(0, -1) };
  const keepsCells = parameters.every((each) => !isCounted(each.representation) || fixed.has(each));
  const isPlain = head.statements.every(({ op }) => op === "pure");
  if (!keepsCells || !isPlain || !isRepeatable(round, self, true)) return undefined;
  const totals = [...parameters.keys()].filter((at) => {
    const spared = new Set<Instruction>();
    // Beside its int and its bool, the float of an unbuilt number may rightly be NaN.
    const mayBeInt = parameters[at + 2]?.representation === "bool";
    const isKept =
      parameters[at].representation === "float" &&
      !mayBeInt &&
      follow(round, new Set(), [at], spared).has(parameters[at]);
    return isKept && spared.size > 0;
  });
  const needless = new Set<Instruction>();
  follow(round, new Set(), totals, needless);
  return needless.size > 0 ? { totals, needless } : undefined;
}

/**
 * Makes `quick`, which lacks the needless tests, test its totals at the end and leave every failure
 * to `careful`. It then takes its arguments twice, the second time to keep for that.
 */
export function replayOnFailure(
  quick: TypedFunction,
  careful: TypedFunction,
  { totals }: Deferral,
  { roundIsFirst }: Counting,
): void {
  const { parameters, body } = quick;
  const first = parameters.map(({ representation }) => register(representation));
  const replay = (): Block => ({
    statements: [
      {
        op: "call",
        target: careful,
        tail: false,
        args: first,
        results: careful.results.map(register),
      },
    ],
    results: [],
    diverges: true,
  });
  const arms = body.statements.at(-1)?.arms as readonly Block[];
  const [round, exit] = roundIsFirst ? arms : arms.toReversed();
  eachBlock(round, (block) => {
    if (isDoomed(block)) return;
    block.statements = block.statements.map((each): Instruction => {
      if (each.op === "call") return { ...each, args: [...each.args, ...first] };
      if (each.op !== "if" || !each.arms.some(isDoomed)) return each;
      const [yes, no] = each.arms.map((arm) => (isDoomed(arm) ? replay() : arm));
      return { ...each, arms: [yes, no], likely: no.diverges };
    });
  });
  for (const at of totals) {
    const finite = register("bool");
    exit.statements.unshift(
      { op: "pure", name: "isFinite", args: [parameters[at]], results: [finite] },
      { op: "if", args: [finite], results: [], arms: [emptyBlock(), replay()], likely: true },
    );
  }
  quick.parameters = [...parameters, ...first];
}
