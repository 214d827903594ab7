// Lets a task read its arguments where they lie in the owner's heap, in place of a copy. Counts are
// not atomic, so the worker must leave them alone. It runs copies of the functions in which a *lent*
// value, and all that is loaded from it, is a `word`, which nothing counts:
//
//   rowSum(m: cell, i)                 rowSum.lent0(m: word, i)
//     row: cell = load m, i              row: word = load m, i
//     call sum(row)                      call sum.lent1(row)
//
// An argument is lent only if the task does nothing but read it: see reading.ts.
import { HOLDS } from "../runtime-functions.js";
import { emit, replace } from "../typed/emit.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  intAtom,
  isReference,
  NO_CELL,
  placeholderFor,
  type Register,
  register,
  representationOf,
  type TypedFunction,
  type TypedProgram,
} from "../typed/form.js";
import { functionsOf, isDoomed, sizeOf } from "../typed/walk.js";
import { failure } from "./emit.js";
import { isNumberAt, isRuntime, onlyReads, receiptsOf, receiversIn, usesOf } from "./reading.js";

/** In instructions. If the copies would be larger, nothing is lent, which bounds the time in LLVM. */
const MOST_COPIED = 6000;

class Lender {
  size: number = 0;
  /** The copies whose bodies are yet to be written. */
  readonly pending: (() => void)[] = [];
  private readonly copies: Map<TypedFunction, Map<string, TypedFunction>> = new Map();

  private copyOf(original: TypedFunction, lent: readonly Register[]): TypedFunction {
    const known = this.copies.get(original) ?? new Map<string, TypedFunction>();
    this.copies.set(original, known);
    const key = lent.map((each) => original.parameters.indexOf(each)).join("_");
    const found = known.get(key);
    if (found) return found;
    const renamed = new Map<Atom, Register>();
    const parameters = original.parameters.map((each) => {
      const fresh = register(lent.includes(each) ? "word" : each.representation);
      renamed.set(each, fresh);
      return fresh;
    });
    const copy: TypedFunction = {
      ...original,
      name: `${original.name}.lent${key}`,
      splits: true,
      external: false,
      parameters,
      consumed: new Set(
        parameters.filter((_, at) => original.consumed.has(original.parameters[at])),
      ),
      borrowed: new Set(),
    };
    known.set(key, copy);
    this.size += sizeOf(original.body);
    this.pending.push(() => {
      copy.body = this.bodyOf(original, lent, renamed);
    });
    return copy;
  }

  /** A copy of its body, in which `roots` and their parts are words. */
  bodyOf(self: TypedFunction, roots: readonly Register[], renamed: Map<Atom, Register>): Block {
    const { lent, copied } = usesOf(self, roots);
    const use = (atom: Atom): Atom => renamed.get(atom) ?? atom;
    const define = (old: Register): Register => {
      const fresh = register(lent.has(old) ? "word" : old.representation);
      renamed.set(old, fresh);
      return fresh;
    };
    const operands = (out: Block, user: Instruction | Block, atoms: readonly Atom[]): Atom[] =>
      atoms.map((each, at) =>
        copied.get(user)?.has(at)
          ? emit(out, { op: "runtime", name: "copy_number" }, [use(each)], ["number"])[0]
          : use(each),
      );
    const rewritten = (each: Instruction, args: Atom[]): Instruction => {
      const isLent = (at: number): boolean => lent.has(each.args[at]) && !copied.get(each)?.has(at);
      const plain = { ...each, args, results: each.results.map(define) };
      if (plain.op === "if") {
        const [yes, no] = plain.arms.map(visit);
        for (const arm of [yes, no]) {
          arm.results = arm.results.map((given, at) =>
            given === NO_CELL ? placeholderFor(plain.results[at].representation) : given,
          );
        }
        return { ...plain, arms: [yes, no] };
      }
      if (plain.op === "call") {
        const given = plain.target.parameters.filter((_, at) => isLent(at));
        return given.length > 0 ? { ...plain, target: this.copyOf(plain.target, given) } : plain;
      }
      if (plain.op !== "runtime") return plain;
      if (plain.name === "receive" && lent.has(each.results[0]))
        return { ...plain, name: "receive_lent" };
      return isLent(0) && isNumberAt(each) ? { ...plain, name: "copy_number_at" } : plain;
    };
    const visit = (block: Block): Block => {
      if (isDoomed(block)) return failure();
      const out = { ...emptyBlock(), diverges: block.diverges };
      for (const each of block.statements) {
        const args = operands(out, each, each.args);
        out.statements.push(rewritten(each, args));
      }
      out.results = operands(out, block, block.results);
      return out;
    };
    return visit(self.body);
  }
}

/** Makes each offer lend the arguments that its task expects to be lent. */
function lendHeld(body: Block): void {
  const receivers = receiversIn(body);
  replace(body, (each) => {
    if (!isRuntime(receivers.get(each)?.receipt, "receive_lent")) return undefined;
    const [value] = each.args;
    const how = representationOf(value) === "word" ? "uncounted" : "lent";
    return [{ ...each, args: [value, intAtom(HOLDS.indexOf(how))] }];
  });
}

export function lend(program: TypedProgram): void {
  const lender = new Lender();
  const bodies = new Map<TypedFunction, Block>();
  for (const task of functionsOf(program).filter(({ splits, external }) => splits && external)) {
    const lent = receiptsOf(task)
      .map(({ results }) => results[0])
      .filter((each) => isReference(each) && onlyReads(task, each));
    if (lent.length > 0) bodies.set(task, lender.bodyOf(task, lent, new Map()));
  }
  for (const write of lender.pending) {
    if (lender.size > MOST_COPIED) return;
    write();
  }
  if (bodies.size === 0) return;
  for (const [task, body] of bodies) task.body = body;
  for (const { body } of functionsOf(program)) lendHeld(body);
}
