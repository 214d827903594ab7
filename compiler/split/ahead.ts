// The workers' copy of a loop. It has only the cursors, makes the early calls and sends their results.
import { pruneBlock } from "../passes/prune.js";
import { blockOf, branch, call, layoutOf, pure } from "../typed/emit.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  intAtom,
  register,
  type TypedFunction,
} from "../typed/form.js";
import { copyBlock } from "../typed/walk.js";
import { failure, helper, runtime, send } from "./emit.js";
import { isJump, isPlain, loopingArms, type Round } from "./rounds.js";

/**
 * The early part of a round, or with no `sent` calls, only what moves the cursors on. `jump` gets
 * the arguments for the next round.
 */
function slice(
  self: TypedFunction,
  { early }: Round,
  sent: ReadonlySet<Instruction> | undefined,
  jump: (block: Block, args: readonly Atom[]) => void,
): Block {
  const lost = new Set<Atom>();
  const has = (atom: Atom): boolean =>
    atom.kind !== "variable" || (early.has(atom) && !lost.has(atom));
  const fill = (out: Block, { statements }: Block, isChosen: boolean): Block => {
    for (const each of statements) {
      const looping = loopingArms(each, self);
      const isKnown = each.args.every(has);
      if (isJump(each, self)) {
        jump(out, each.args);
      } else if (looping.length > 0 && !isKnown) {
        fill(out, looping[0], isChosen && looping.length === 1);
      } else if (each.arms && isKnown) {
        const [yes, no] = each.arms.map((arm) =>
          (looping.length > 0 ? looping.includes(arm) : !arm.diverges)
            ? fill(emptyBlock(), arm, isChosen)
            : arm.diverges
              ? failure()
              : emptyBlock(),
        );
        const { arms, results } = each;
        const kept = [...results.keys()].filter(
          (at) => has(results[at]) && arms.every((arm) => arm.diverges || has(arm.results[at])),
        );
        for (const [at, result] of results.entries()) if (!kept.includes(at)) lost.add(result);
        for (const [side, arm] of [yes, no].entries())
          if (!arm.diverges) arm.results = kept.map((at) => arms[side].results[at]);
        branch(
          out,
          each.args[0],
          kept.map((at) => results[at]),
          yes,
          no,
        );
      } else if (!isKnown || each.results.length === 0 || !each.results.every(has)) {
        for (const result of each.results) lost.add(result);
      } else if (isPlain(each) || (sent && isChosen)) {
        out.statements.push(each);
        if (sent?.has(each)) send(out, each.results);
      } else {
        for (const result of each.results) lost.add(result);
      }
    }
    return out;
  };
  return fill(emptyBlock(), self.body, true);
}

function usedIn(block: Block): Set<Atom> {
  const used = new Set<Atom>();
  pruneBlock(block, used);
  return used;
}

/**
 * Gives the copy, and the positions in `self` of its parameters. It has one more: how many rounds
 * it is to work on or, if negative, to pass over.
 */
export function aheadOf(
  self: TypedFunction,
  round: Round,
  sent: ReadonlySet<Instruction>,
): { ahead: TypedFunction; needed: number[] } {
  const left = register("int");
  let needed: number[] = [];
  for (;;) {
    const layout = layoutOf(needed.map((at) => self.parameters[at]));
    const ahead = helper(self, "ahead", [...layout, "int"], []);
    const [working, passing] = [sent, undefined].map((calls) =>
      slice(self, round, calls, (block, args) => {
        const next = pure(block, calls ? "sub" : "add", "int", left, intAtom(1));
        call(block, ahead, [...needed.map((at) => args[at]), next], true);
      }),
    );
    const used = new Set([...usedIn(working), ...usedIn(passing)]);
    const wanted = round.cursors.filter((at) => used.has(self.parameters[at]));
    if (wanted.some((at) => !needed.includes(at))) {
      needed = [...new Set([...needed, ...wanted])];
      continue;
    }
    const given = ahead.parameters[needed.length];
    ahead.body = blockOf((block) => {
      const [count] = branch(
        block,
        pure(block, "eq", "bool", given, intAtom(0)),
        [register("int")],
        blockOf((arm) => [runtime(arm, "next_rounds")]),
        blockOf(() => [given]),
        false,
      );
      const names = needed.map((at, index): [Atom, Atom] => [
        self.parameters[at],
        ahead.parameters[index],
      ]);
      const copy = (part: Block): Block =>
        copyBlock(part, new Map([...names, [left, count]]), true);
      const otherwise = blockOf((arm) =>
        branch(arm, pure(arm, "lt", "bool", count, intAtom(0)), [], copy(passing), emptyBlock()),
      );
      return branch(
        block,
        pure(block, "lt", "bool", intAtom(0), count),
        [],
        copy(working),
        otherwise,
      );
    });
    return { ahead, needed };
  }
}
