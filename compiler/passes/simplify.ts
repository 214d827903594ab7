// Removes what has been computed, loaded or tested already on the way to an instruction. LLVM
// could do the same, but only after reference counting has treated each copy as its own.
import {
  type Atom,
  type Block,
  boolAtom,
  type Instruction,
  type TypedProgram,
} from "../typed/form.js";
import { functionsOf, isSizeOfArray, ScopedMap } from "../typed/walk.js";

class Simplifier {
  private readonly numbers: Map<Atom, number> = new Map();
  private readonly replaced: ScopedMap<Atom, Atom> = new ScopedMap();
  private readonly available: ScopedMap<string, Atom> = new ScopedMap();
  private readonly definitions: Map<Atom, Instruction> = new Map();

  block(block: Block): void {
    const { statements } = block;
    block.statements = [];
    if (this.append(statements, block)) block.results = block.results.map((atom) => this.use(atom));
    else Object.assign(block, { results: [], diverges: true });
  }

  private use(atom: Atom): Atom {
    const replacement = this.replaced.get(atom);
    return replacement ? this.use(replacement) : atom;
  }

  /** Gives whether the code goes on after these instructions. */
  private append(instructions: readonly Instruction[], into: Block): boolean {
    for (const original of instructions) {
      const instruction = { ...original, args: original.args.map((atom) => this.use(atom)) };
      const { args, results, arms } = instruction;
      if (arms && args[0].kind === "bool") {
        const arm = arms[args[0].value ? 0 : 1];
        if (!this.append(arm.statements, into) || arm.diverges) return false;
        for (const [at, result] of results.entries()) this.replaced.set(result, arm.results[at]);
        continue;
      }
      const known = this.fold(instruction) ?? this.repeat(instruction);
      if (known) {
        this.replaced.set(results[0], known);
        continue;
      }
      into.statements.push(instruction);
      this.definitions.set(results[0], instruction);
      if (arms && !this.branch(args[0], arms)) return false;
    }
    return true;
  }

  private branch(condition: Atom, arms: readonly Block[]): boolean {
    arms.forEach((arm, side) => {
      this.available.within(() =>
        this.replaced.within(() => {
          this.learn(condition, side === 0);
          this.block(arm);
        }),
      );
    });
    const [yes, no] = arms;
    if (yes.diverges !== no.diverges) this.learn(condition, no.diverges);
    return !yes.diverges || !no.diverges;
  }

  private learn(condition: Atom, holds: boolean): void {
    const source = this.definitions.get(condition);
    if (condition.kind !== "variable" || this.replaced.get(condition)) return;
    this.replaced.set(condition, boolAtom(holds));
    if (source?.op === "pure" && source.name === "not") this.learn(source.args[0], !holds);
  }

  private fold(instruction: Instruction): Atom | undefined {
    const [first, second, third] = instruction.args;
    const source = this.definitions.get(first);
    // A record on its way into a flat array need not be built.
    if (instruction.op === "load" && source?.op === "make" && source.tag === "RECORD") {
      const isNumber = second.kind === "int" && instruction.results[0].representation === "number";
      return isNumber ? source.args[Number(second.value)] : undefined;
    }
    if (instruction.op !== "pure") return undefined;
    switch (instruction.name) {
      case "not":
        return first.kind === "bool" ? boolAtom(!first.value) : undefined;
      case "and":
        if (first.kind === "bool") return first.value ? second : first;
        return second.kind === "bool" && second.value ? first : undefined;
      case "select":
        return first.kind === "bool" ? (first.value ? second : third) : undefined;
      case "eq":
        return first.kind === "word" && second.kind === "word"
          ? boolAtom(first.value === second.value)
          : undefined;
      case "unboxInt":
      case "unboxFloat": {
        const [boxed] = source?.op === "box" ? source.args : [];
        const same =
          boxed?.kind === "variable" &&
          boxed.representation === instruction.results[0].representation;
        return same ? boxed : undefined;
      }
      default:
        return undefined;
    }
  }

  /** The result of an equal instruction that has run; else this one becomes that. */
  private repeat(instruction: Instruction): Atom | undefined {
    const { op, args, results } = instruction;
    if (op !== "pure" && op !== "test" && op !== "load") return undefined;
    const what =
      op === "pure"
        ? instruction.name
        : op === "test"
          ? `${instruction.kinds}/${instruction.size}`
          : op;
    const inputs = isSizeOfArray(instruction) ? [this.sameSize(args[0])] : args;
    const key = `${what} ${results[0].representation} ${inputs.map((atom) => this.keyOf(atom))}`;
    const earlier = this.available.get(key);
    if (!earlier) this.available.set(key, results[0]);
    return earlier;
  }

  /** The earliest version of the array that is known to have its size. */
  private sameSize(array: Atom): Atom {
    let earliest = array;
    for (;;) {
      const source = this.definitions.get(earliest);
      if (source?.op !== "update" || source.name === "append") return earliest;
      [earliest] = source.args;
    }
  }

  private keyOf(atom: Atom): string {
    if (atom.kind === "int" || atom.kind === "word" || atom.kind === "bool") return `${atom.value}`;
    if (!this.numbers.has(atom)) this.numbers.set(atom, this.numbers.size);
    return `%${this.numbers.get(atom)}`;
  }
}

export function simplifyBlock(body: Block): void {
  new Simplifier().block(body);
}

export function simplify(program: TypedProgram): void {
  for (const { body } of functionsOf(program)) simplifyBlock(body);
}
