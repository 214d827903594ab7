// Finds the ints of a loop that change by the same amount in every round, and how many rounds there
// can be. What it works out becomes instructions that run ahead of the loop, on its first arguments.
import {
  type Atom,
  type Block,
  type Instruction,
  intAtom,
  type PureOperation,
  type Representation,
  register,
  representationOf,
  type TypedFunction,
} from "../../typed/form.js";
import { callsIn, instructionsOf, steadyArrays } from "./loops.js";

/** An int that is `start + round * stride`, wrapping. One that never changes has no stride. */
export interface Linear {
  readonly start: Atom;
  readonly stride?: Atom;
}

/** The test at the head of a counted loop. */
export interface Counting {
  /** How many times `round` is entered at most, unsigned. */
  readonly rounds: Atom;
  readonly round: Block;
  /** Which arm of the test that is. */
  readonly roundIsFirst: boolean;
}

const ZERO: Atom = intAtom(0);
const ONE: Atom = intAtom(1);

function isSame(a: Atom | undefined, b: Atom | undefined): boolean {
  return a === b || (a?.kind === "int" && b?.kind === "int" && a.value === b.value);
}

export class Induction {
  /** To run ahead of the loop. They cannot fail. */
  readonly prelude: Instruction[] = [];
  readonly definitions: Map<Atom, Instruction> = new Map();
  /** The parameters that never change. */
  readonly fixed: ReadonlySet<Atom>;
  /** The parameters whose rows, if they have any, keep their sizes. */
  readonly steadyRows: ReadonlySet<Atom>;
  private readonly known: Map<Atom, Linear | undefined> = new Map();
  private readonly calls: readonly Instruction[];
  private readonly steady: ReadonlySet<Atom>;

  constructor(private readonly self: TypedFunction) {
    const { parameters, body } = self;
    for (const each of instructionsOf(body))
      for (const result of each.results) this.definitions.set(result, each);
    this.calls = callsIn(body, self);
    this.steady = steadyArrays(self, this.calls);
    this.steadyRows = steadyArrays(
      self,
      this.calls,
      (name) => name === "unshare" || name === "setInRow",
    );
    this.fixed = new Set(
      parameters.filter((each, at) => this.calls.every(({ args }) => args[at] === each)),
    );
    for (const each of this.fixed) this.known.set(each, { start: each });
    parameters.forEach((each, at) => {
      const stride = this.strideOf(at);
      if (stride) this.known.set(each, { start: each, stride });
    });
  }

  emit(name: PureOperation, result: Representation, ...args: Atom[]): Atom {
    const results = [register(result)];
    this.prelude.push({ op: "pure", name, args, results });
    return results[0];
  }

  int(name: "add" | "sub" | "mul", a: Atom, b: Atom): Atom {
    if (a.kind !== "int" || b.kind !== "int") return this.emit(name, "int", a, b);
    const exact = { add: a.value + b.value, sub: a.value - b.value, mul: a.value * b.value };
    return intAtom(BigInt.asIntN(64, exact[name]));
  }

  /** From here on `atom` is known to be `same`. */
  equate(atom: Atom, same: Atom): void {
    this.known.set(atom, this.linear(same));
  }

  linear(atom: Atom): Linear | undefined {
    if (representationOf(atom) !== "int") return undefined;
    if (atom.kind === "int") return { start: atom };
    if (!this.known.has(atom)) this.known.set(atom, this.derive(this.definitions.get(atom)));
    return this.known.get(atom);
  }

  private strideOf(at: number): Atom | undefined {
    const parameter = this.self.parameters[at];
    if (parameter.representation !== "int") return undefined;
    const [first, ...others] = this.calls.map(({ args }) => {
      const step = this.definitions.get(args[at]);
      if (step?.op !== "pure" || (step.name !== "add" && step.name !== "sub")) return undefined;
      const [a, b] =
        step.name === "add" && step.args[1] === parameter ? step.args.toReversed() : step.args;
      if (a !== parameter || (b.kind !== "int" && !this.fixed.has(b))) return undefined;
      return step.name === "add" ? b : this.int("sub", ZERO, b);
    });
    return others.every((each) => isSame(each, first)) ? first : undefined;
  }

  private derive(instruction: Instruction | undefined): Linear | undefined {
    if (instruction?.op !== "pure") return undefined;
    const { name, args } = instruction;
    if (name === "arraySize") {
      // Any cell has that word, so it can be read ahead of a test that the cell is an array.
      const isSafe = this.steady.has(args[0]) && representationOf(args[0]) === "cell";
      return isSafe ? { start: this.emit(name, "int", args[0]) } : undefined;
    }
    if (name !== "add" && name !== "sub" && name !== "mul") return undefined;
    const [a, b] = args.map((arg) => this.linear(arg));
    if (!a || !b || (name === "mul" && a.stride && b.stride)) return undefined;
    const start = this.int(name, a.start, b.start);
    if (!a.stride && !b.stride) return { start };
    const [left, right] = [a, b].map((each) => each.stride ?? (name === "mul" ? each.start : ZERO));
    return { start, stride: this.int(name, left, right) };
  }

  /** Nothing unless the loop starts by comparing a counter, which steps by one, with a bound. */
  counting(): Counting | undefined {
    const { self } = this;
    const { arms, args } = self.body.statements.at(-1) ?? {};
    const looping = arms?.filter((arm) => callsIn(arm, self).length > 0);
    if (!arms || !args || looping?.length !== 1) return undefined;
    const goesOn = looping[0] === arms[0];
    const rounds = this.roundsWhile(args[0], goesOn);
    return rounds && { rounds, round: looping[0], roundIsFirst: goesOn };
  }

  private roundsWhile(condition: Atom, holds: boolean): Atom | undefined {
    const test = this.definitions.get(condition);
    if (test?.op !== "pure") return undefined;
    const { name, args } = test;
    if (name === "not") return this.roundsWhile(args[0], !holds);
    if (name === "eq" ? holds : name !== "lt" && name !== "le") return undefined;
    const [low, high] = (holds ? args : args.toReversed()).map((arg) => this.linear(arg));
    if (!low || !high || (low.stride && high.stride)) return undefined;
    const closing = this.int("sub", low.stride ?? ZERO, high.stride ?? ZERO);
    if (name === "eq" && isSame(closing, intAtom(-1)))
      return this.int("sub", low.start, high.start);
    if (!isSame(closing, ONE)) return undefined;
    // If the loop is not entered at all, any count is true of it.
    const gap = this.int("sub", high.start, low.start);
    if (name === "eq" || (name === "lt") === holds) return gap;
    // With `<=`, a counter wraps around rather than pass the last int.
    const beyond = low.stride ? this.int("add", high.start, ONE) : this.int("sub", low.start, ONE);
    const ends = low.stride
      ? this.emit("lt", "bool", high.start, beyond)
      : this.emit("lt", "bool", beyond, low.start);
    return this.emit("select", "int", ends, this.int("add", gap, ONE), intAtom(-1));
  }
}
