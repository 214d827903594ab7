// Makes equal calls once, where `unroll` has brought them into one body. Both halves of
// `c(n - 1, k - 1) + c(n - 1, k)` may call `c(n - 2, k - 1)`, but each only if it is no base case. So a
// branch also gives the result of such a call, with a flag that says whether it was made.
import {
  type Atom,
  type Block,
  boolAtom,
  type Call,
  emptyBlock,
  type Instruction,
  intAtom,
  register,
  representationOf,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { eachInstruction, functionsOf, isDoomed } from "../../typed/walk.js";
import { pruneBlock } from "../prune.js";

/** The flag, and then the result, which means nothing unless the flag is set. */
type Outcome = readonly [Atom, Atom];

/** Whether it takes ints to a number or a bool, and nothing but a failure shows that it has run. */
export function isArithmetic(self: TypedFunction): boolean {
  const isSilent = (block: Block): boolean =>
    isDoomed(block) ||
    block.statements.every((each) => {
      if (each.op === "call") return each.target === self;
      return each.arms?.every(isSilent) ?? (each.op === "pure" || each.op === "checked");
    });
  return /^(int|float|bool)$/.test(self.results.join()) && isSilent(self.body);
}

/** Gives each waiting call a text that equal calls share. `n - 1 - 1` is the same as `n - 2`. */
function keysOf({ body }: TypedFunction): Map<Instruction, string> {
  const terms = new Map<Atom, readonly [base: number, offset: bigint]>();
  const termOf = (atom: Atom): readonly [number, bigint] => {
    if (atom.kind === "int") return [-1, atom.value];
    if (!terms.has(atom)) terms.set(atom, [terms.size, 0n]);
    return terms.get(atom) as [number, bigint];
  };
  const keys = new Map<Instruction, string>();
  eachInstruction(body, (each) => {
    const { args, results } = each;
    if (each.op === "call" && !each.tail) keys.set(each, args.map(termOf).join(" "));
    if (each.op !== "pure" || args[1]?.kind !== "int") return;
    const [base, offset] = termOf(args[0]);
    if (each.name === "add") terms.set(results[0], [base, offset + args[1].value]);
    if (each.name === "sub") terms.set(results[0], [base, offset - args[1].value]);
  });
  return keys;
}

function unlessMade(call: Call, [flag, earlier]: Outcome): Instruction {
  const results = [register(representationOf(earlier))];
  const made = { ...emptyBlock(), results: [earlier] };
  const due = { ...emptyBlock(), statements: [{ ...call, results }], results };
  return { op: "if", args: [flag], results: call.results, arms: [made, due] };
}

export function shareCalls(self: TypedFunction): void {
  if (!isArithmetic(self)) return;
  const keys = keysOf(self);
  if (new Set(keys.values()).size === keys.size) return;
  const [result] = self.results;
  const blanks: Record<string, Atom> = {
    int: intAtom(0),
    float: { kind: "float", value: 0 },
    bool: boolAtom(false),
  };
  const notMade: Outcome = [boolAtom(false), blanks[result]];

  const visit = (block: Block, known: Map<string, Outcome>): Map<string, Outcome> => {
    block.statements = block.statements.map((each) => {
      const key = keys.get(each);
      if (each.op === "call" && key !== undefined) {
        const earlier = known.get(key);
        known.set(key, [boolAtom(true), each.results[0]]);
        return earlier ? unlessMade(each, earlier) : each;
      }
      if (!each.arms) return each;
      const { arms } = each;
      const ends = arms.map((arm) => visit(arm, new Map(known)));
      const results = [...each.results];
      for (const key of new Set(ends.flatMap((end) => [...end.keys()]))) {
        if (ends.every((end) => end.get(key) === known.get(key))) continue;
        const joined = [register("bool"), register(result)] as const;
        arms.forEach((arm, side) => {
          if (!arm.diverges) arm.results = [...arm.results, ...(ends[side].get(key) ?? notMade)];
        });
        results.push(...joined);
        known.set(key, joined);
      }
      return { ...each, results };
    });
    return known;
  };
  visit(self.body, new Map());
  pruneBlock(self.body, new Set());
}

export function share(program: TypedProgram): void {
  for (const self of functionsOf(program)) if (!self.splits) shareCalls(self);
}
