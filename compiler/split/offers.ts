// Finds the calls that a function can offer before it makes the first of them, and writes
// the *scout*: the few plain instructions that work out their arguments, and the offers.
import { instructionsOf } from "../passes/loops/loops.js";
import { pruneBlock } from "../passes/prune.js";
import { branch } from "../typed/emit.js";
import {
  type Atom,
  type Block,
  type Call,
  emptyBlock,
  type Instruction,
  type Register,
} from "../typed/form.js";
import { copyBlock, isHarmless } from "../typed/walk.js";
import { mixesTests } from "./rounds.js";

/** A call, after the instructions that prepare its arguments if those are more than plain. */
export interface Offer {
  readonly preparation: readonly Instruction[];
  readonly call: Call;
  readonly inputs: readonly Register[];
}

export function blockWith(statements: readonly Instruction[]): Block {
  return { ...emptyBlock(), statements: [...statements] };
}

/** The registers that they use and do not define. */
export function inputsOf(statements: readonly Instruction[]): Register[] {
  const all = instructionsOf(blockWith(statements));
  const defined = new Set<Atom>(all.flatMap(({ results }) => results));
  const used = all.flatMap(({ args, arms = [] }) => [
    ...args,
    ...arms.flatMap(({ results }) => results),
  ]);
  return [...new Set(used)].filter(
    (each): each is Register => each.kind === "variable" && !defined.has(each),
  );
}

export type CallTest = (call: Call) => boolean;

export function holdsCall(instruction: Instruction, test: CallTest): boolean {
  return instructionsOf(blockWith([instruction])).some((each) => each.op === "call" && test(each));
}

/** The scout will stand before `region`. `write` emits one offer. */
export function scoutOf(
  isOffered: CallTest,
  region: readonly Instruction[],
  write: (block: Block, offer: Offer) => void,
): { scout: Block; offers: Offer[]; mostOnPath: number } {
  const known = new Set<Atom>(inputsOf(region));
  const isKnown = (atom: Atom): boolean => atom.kind !== "variable" || known.has(atom);
  const mixed = new Set<Atom>();
  const offers: Offer[] = [];

  /** Gives the most offers on one path, and whether the scout is sure to reach the end. */
  const visit = (statements: readonly Instruction[], start: Block): [number, boolean] => {
    let [out, count, from] = [start, 0, 0];
    // Each test that may fail wraps the rest, since a scout must not fail out of turn.
    for (const [at, each] of statements.entries()) {
      const isReady = each.args.every(isKnown);
      if (each.op === "call" && isOffered(each)) {
        const preparation = isReady ? [] : statements.slice(from, at);
        const offer = { preparation, call: each, inputs: inputsOf([...preparation, each]) };
        if (offer.inputs.every(isKnown)) {
          offers.push(offer);
          write(out, offer);
          count++;
        }
      } else if (!each.arms) {
        if (each.args.some((arg) => mixed.has(arg)) || mixesTests(each, isKnown))
          mixed.add(each.results[0]);
        if (isReady && isHarmless(each)) {
          out.statements.push(each);
          for (const result of each.results) known.add(result);
        }
      } else if (each.arms.some(({ diverges }) => diverges)) {
        const isGuard = each.arms.every((arm) => arm.diverges || arm.statements.length === 0);
        if (!isGuard || mixed.has(each.args[0])) return [count, false];
        if (isReady) {
          const [yes, no] = [emptyBlock(), emptyBlock()];
          branch(out, each.args[0], [], yes, no);
          out = each.arms[0].diverges ? no : yes;
        }
      } else if (isReady) {
        const { arms, results } = each;
        const [yes, no] = [emptyBlock(), emptyBlock()];
        const ends = [visit(arms[0].statements, yes), visit(arms[1].statements, no)];
        count += Math.max(ends[0][0], ends[1][0]);
        const kept = [...results.keys()].filter(
          (index) =>
            ends.every(([, isSure]) => isSure) && arms.every((arm) => isKnown(arm.results[index])),
        );
        [yes.results, no.results] = arms.map((arm) => kept.map((index) => arm.results[index]));
        for (const result of branch(
          out,
          each.args[0],
          kept.map((index) => results[index]),
          yes,
          no,
        ))
          known.add(result);
      }
      if (holdsCall(each, isOffered)) from = at + 1;
    }
    return [count, out === start];
  };
  const scout = emptyBlock();
  const [mostOnPath] = visit(region, scout);
  pruneBlock(scout, new Set());
  return { scout: copyBlock(scout, new Map(), false), offers, mostOnPath };
}
