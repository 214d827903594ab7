// Makes a copy of a function that can be called ahead of its turn, since it neither fails nor runs for
// ever. It takes a count of the calls that it may still make, and gives back what is left of that.
// Where the function would fail, or the count runs out, it gives up, and gives a negative count.
//
//   sum(a, i):                     sum.attempt(a, i, fuel):
//     unless i is inside a: fail     if fuel > 0 and i is inside a
//     …                                … sum.attempt(a, i - 1, fuel - 1)
//     sum(a, i - 1)                  else give 0, -1
import { blockOf, branch, layoutOf, pure } from "../../typed/emit.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  intAtom,
  placeholderFor,
  type Representation,
  register,
  type TypedFunction,
} from "../../typed/form.js";
import { copyFunction, functionGroups, isSure, sizeOf } from "../../typed/walk.js";

/**
 * How many calls and rounds an attempt may make. One that needs more takes milliseconds, and so about
 * as long as the copy of a large array that it was to save.
 */
export const FUEL: Atom = intAtom(2 ** 20);

/** In instructions, with all that the function calls. It bounds what one attempt adds to a program. */
const LARGEST = 500;

/** Whether an attempt can run it, or tell without running it that it fails. */
function mayAttempt(instruction: Instruction): boolean {
  const { op } = instruction;
  return op === "checked" || op === "call" || op === "if" || isSure(instruction);
}

/** Whether an attempt would give up only on paths that are rare. */
function isPromising({ statements, diverges }: Block): boolean {
  const holds = (each: Instruction): boolean =>
    each.op === "if"
      ? each.arms.every((arm, side) => each.likely === (side === 1) || isPromising(arm))
      : mayAttempt(each);
  return diverges || statements.every(holds);
}

function givingUp(layout: readonly Representation[]): Block {
  return blockOf(() => [...layout.map(placeholderFor), intAtom(-1)]);
}

export class Attempts {
  private readonly copies: Map<TypedFunction, TypedFunction> = new Map();
  private readonly verdicts: Map<TypedFunction, boolean> = new Map();

  /** Nothing if the function is large, or does what cannot be tried. */
  of(plain: TypedFunction): TypedFunction | undefined {
    if (!this.verdicts.has(plain)) {
      const reached = functionGroups({ entry: plain }).flat();
      const size = reached.reduce((sum, { body }) => sum + sizeOf(body), 0);
      const fits = ({ body, splits }: TypedFunction): boolean => !splits && isPromising(body);
      this.verdicts.set(plain, size <= LARGEST && reached.every(fits));
    }
    return this.verdicts.get(plain) ? this.copyOf(plain) : undefined;
  }

  private copyOf(plain: TypedFunction): TypedFunction {
    const known = this.copies.get(plain);
    if (known) return known;
    const copy = copyFunction(plain, "attempt");
    this.copies.set(plain, copy).set(copy, copy);
    const [{ body, results }, fuel] = [copy, register("int")];
    copy.parameters.push(fuel);
    copy.results = [...results, "int"];
    copy.body = blockOf((block) => {
      const left = pure(block, "sub", "int", fuel, intAtom(1));
      const hasFuel = pure(block, "lt", "bool", intAtom(0), fuel);
      const whole = this.rest(body, 0, left, results);
      return branch(block, hasFuel, copy.results.map(register), whole, givingUp(results), true);
    });
    return copy;
  }

  /** The block from the statement `start` on. It gives the fuel that is left after its `layout`. */
  private rest(from: Block, start: number, fuel: Atom, layout: readonly Representation[]): Block {
    if (from.diverges) return givingUp(layout);
    const block = emptyBlock();
    for (let at = start; at < from.statements.length; at++) {
      const each = from.statements[at];
      if (!mayAttempt(each)) return givingUp(layout);
      if (isSure(each) && each.op !== "call" && each.op !== "if") {
        block.statements.push(each);
        continue;
      }
      const left = this.attempt(block, each, fuel);
      // A call in tail position must stay there.
      const isLast =
        at === from.statements.length - 1 && from.results.length === each.results.length;
      if (isLast && from.results.every((result, index) => result === each.results[index]))
        return { ...block, results: [...each.results, left] };
      const goesOn = pure(block, "le", "bool", intAtom(0), left);
      const results = [...layout, "int" as const].map(register);
      const others = this.rest(from, at + 1, left, layout);
      branch(block, goesOn, results, others, givingUp(layout), true);
      return { ...block, results };
    }
    return { ...block, results: [...from.results, fuel] };
  }

  /** Adds an instruction that may give up, and gives the fuel that it leaves. */
  private attempt(block: Block, instruction: Instruction, fuel: Atom): Atom {
    const { args, results } = instruction;
    if (instruction.op === "checked") {
      block.statements.push({ ...instruction, op: "pure", args: args.slice(1) });
      return pure(
        block,
        "select",
        "int",
        pure(block, "isFinite", "bool", results[0]),
        fuel,
        intAtom(-1),
      );
    }
    const left = register("int");
    const more = { results: [...results, left] };
    if (instruction.op === "call") {
      const target = this.copyOf(instruction.target);
      block.statements.push({ ...instruction, ...more, target, args: [...args, fuel] });
    } else if (instruction.op === "if") {
      const [yes, no] = instruction.arms.map((arm) => this.rest(arm, 0, fuel, layoutOf(results)));
      const [fails, otherFails] = instruction.arms.map(({ diverges }) => diverges);
      const likely = fails === otherFails ? instruction.likely : otherFails;
      block.statements.push({ ...instruction, ...more, arms: [yes, no], likely });
    }
    return left;
  }
}
