// Finds what, in the round of a loop, does not depend on the rounds before it.
//
// A *cursor* is a parameter that a few plain instructions take from round to round: a constant, a
// counter, the rest of a list. What follows from cursors alone is *early*, since another thread
// can work it out for any round.
import { callsIn } from "../passes/loops/loops.js";
import type { Atom, Block, Call, Instruction, TypedFunction } from "../typed/form.js";
import { canBeSeen, eachInstruction, isHarmless } from "../typed/walk.js";
import type { Summary } from "./sites.js";

export interface Round {
  /** The positions of the cursors. */
  readonly cursors: readonly number[];
  readonly early: ReadonlySet<Atom>;
  /** The calls with early arguments, on a path that early conditions choose. */
  readonly calls: readonly Call[];
  /** The other calls on such paths. */
  readonly lateCalls: readonly Call[];
}

export function isJump(instruction: Instruction, self: TypedFunction): boolean {
  return instruction.op === "call" && instruction.tail && instruction.target === self;
}

function jumpsIn(block: Block, self: TypedFunction): Instruction[] {
  return callsIn(block, self).filter((each) => isJump(each, self));
}

/** The arms that lead to another round. */
export function loopingArms({ arms }: Instruction, self: TypedFunction): Block[] {
  return (arms ?? []).filter((arm) => jumpsIn(arm, self).length > 0);
}

/** Whether it takes so little time that passing over a round may run it. */
export function isPlain(instruction: Instruction): boolean {
  if (instruction.arms)
    return instruction.arms.every((arm) => arm.diverges || arm.statements.every(isPlain));
  return isHarmless(instruction) || (instruction.op === "runtime" && instruction.name === "open");
}

/** An operation on tests, such as `and`, can let one `if` vouch for early and late values at once. */
export function mixesTests(
  { op, args, results }: Instruction,
  isEarly: (atom: Atom) => boolean,
): boolean {
  const tests = args.filter((arg) => arg.kind === "variable" && arg.representation === "bool");
  const isLogic = op === "pure" && results[0].representation === "bool";
  return isLogic && tests.some(isEarly) && !args.every(isEarly);
}

/** Numbers the values that plain instructions make from `cursors`, so that equal ones are alike. */
function numberValues(self: TypedFunction, cursors: readonly number[]): (atom: Atom) => unknown {
  const numbers = new Map<Atom, number>(cursors.map((at) => [self.parameters[at], at]));
  const byText = new Map<string, number>();
  let count = self.parameters.length;
  const numberOf = (atom: Atom): unknown => {
    if (atom.kind === "variable") return numbers.get(atom);
    if (atom.kind === "float" && Object.is(atom.value, -0)) return "-0";
    if (atom.kind !== "cell" && atom.kind !== "thunk") return JSON.stringify(`${atom.value}`);
    if (!numbers.has(atom)) numbers.set(atom, count++);
    return numbers.get(atom);
  };
  const visit = ({ statements }: Block): void => {
    for (const each of statements) {
      each.arms?.forEach(visit);
      const inputs = [...each.args, ...(each.arms ?? []).flatMap(({ results }) => results)];
      const parts = inputs.map(numberOf);
      if (parts.includes(undefined) || each.op === "make" || !isPlain(each)) continue;
      const name = each.op === "pure" || each.op === "runtime" ? each.name : each.op;
      for (const [at, result] of each.results.entries()) {
        const text = `${each.op === "test" ? count : name} ${at} ${parts}`;
        if (!byText.has(text)) byText.set(text, count++);
        numbers.set(result, byText.get(text) as number);
      }
    }
  };
  visit(self.body);
  return numberOf;
}

function cursorsOf(self: TypedFunction): number[] {
  const jumps = jumpsIn(self.body, self);
  for (let cursors = [...self.parameters.keys()]; ; ) {
    const numberOf = numberValues(self, cursors);
    const steady = cursors.filter((at) => {
      const next = new Set(jumps.map(({ args }) => numberOf(args[at])));
      return next.size === 1 && !next.has(undefined);
    });
    if (steady.length === cursors.length) return cursors;
    cursors = steady;
  }
}

/** Nothing if an early instruction might rely on a test that is late. */
export function roundOf(
  self: TypedFunction,
  summaryOf: (callee: TypedFunction) => Summary,
): Round | undefined {
  const cursors = cursorsOf(self);
  const early = new Set<Atom>(cursors.map((at) => self.parameters[at]));
  const isEarly = (atom: Atom): boolean => atom.kind !== "variable" || early.has(atom);
  const [calls, lateCalls]: Call[][] = [[], []];
  const visit = (block: Block, isChosen: boolean): void => {
    for (const each of block.statements) {
      const isKnown = each.args.every(isEarly);
      if (each.arms) {
        const looping = loopingArms(each, self);
        for (const arm of looping) visit(arm, isChosen && (isKnown || looping.length === 1));
        if (looping.length > 0 || !isKnown) continue;
        const open = each.arms.filter(({ diverges }) => !diverges);
        for (const arm of open) visit(arm, isChosen);
        for (const [at, result] of each.results.entries())
          if (open.every(({ results }) => isEarly(results[at]))) early.add(result);
      } else if (each.op !== "call") {
        if (isKnown && !canBeSeen(each)) for (const result of each.results) early.add(result);
      } else if (isChosen && !each.tail) {
        const isFree = isKnown && summaryOf(each.target).isSilent;
        (isFree ? calls : lateCalls).push(each);
        if (isFree) for (const result of each.results) early.add(result);
      }
    }
  };
  visit(self.body, true);

  const mixed = new Set<Atom>();
  let isSafe = true;
  eachInstruction(self.body, (each) => {
    const isMixed = each.args.some((arg) => mixed.has(arg));
    if (each.op === "pure" && (isMixed || mixesTests(each, isEarly))) mixed.add(each.results[0]);
    if (isMixed && each.arms?.some((arm) => arm.diverges || jumpsIn(arm, self).length > 0))
      isSafe = false;
  });
  return isSafe ? { cursors, early, calls, lateCalls } : undefined;
}
