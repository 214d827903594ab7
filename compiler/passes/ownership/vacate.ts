// Lets a value be updated in place inside its array, record or map. In `put(m, k, push(m[k], x))` the
// row is shared with `m` until the outer `put` replaces it, so the inner one would copy it. This pass
// empties the slot first, which leaves the row with one reference:
//
//   row = lookup m, k                    row = lookup m, k
//                                      + rest = vacate m, k
//   new = append (reserve row), x        new = append (reserve row), x
//   put m, k, new                        put rest, k, new
//
// The runtime leaves a shared container as it is. reads-first.ts has moved the reads out of the way.
import { emit } from "../../typed/emit.js";
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  isReference,
  type Register,
  representationOf,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { atomsIn, eachInstruction, functionsOf, isDoomed } from "../../typed/walk.js";
import { type Holdings, overwriteOf, Updates } from "./holdings.js";
import { Lifetimes } from "./lifetimes.js";

/** By a text that is equal for equal keys: the instructions that store at the key. */
type Stores = Map<string, Instruction[]>;

/** Each use of a register: an instruction, or the register that an arm gives it to. */
type Uses = Map<Atom, (Instruction | Register | undefined)[]>;

/** Whether it tells the same of a container whether or not a slot has been emptied. */
function ignoresParts(instruction: Instruction): boolean {
  if (instruction.op !== "pure") return instruction.op === "test";
  return instruction.name === "arraySize" || instruction.name === "arrayPacking";
}

/** The block's own results go to nothing that is known. */
function usesIn(block: Block): Uses {
  const uses: Uses = new Map();
  const add = (atom: Atom, use: Instruction | Register | undefined): void => {
    if (isReference(atom) && !uses.get(atom)?.push(use)) uses.set(atom, [use]);
  };
  eachInstruction(block, (each) => {
    for (const arg of each.args) add(arg, each);
    for (const arm of each.arms ?? [])
      for (const [at, atom] of arm.results.entries()) add(atom, each.results[at]);
  });
  for (const atom of block.results) add(atom, undefined);
  return uses;
}

class Vacating {
  private readonly holdings: Holdings;
  private readonly definitions: Map<Atom, Instruction> = new Map();
  private readonly numbers: Map<Atom, number> = new Map();
  /** The results of the stores whose slots have been emptied. */
  private readonly done: Set<Atom> = new Set();

  constructor(
    private readonly updates: Updates,
    self: TypedFunction,
  ) {
    this.holdings = updates.holdingsIn(self);
    eachInstruction(self.body, (each) => this.definitions.set(each.results[0], each));
  }

  block(block: Block): void {
    if (isDoomed(block)) return;
    const lifetimes = new Lifetimes(block);
    for (let at = 0; at < block.statements.length; at++) {
      const depths = this.holdings.holdersOf(this.updates.wantedBy(block.statements[at]));
      // An inner container is unique only once the outer one has let go of it.
      for (const [holder, depth] of [...depths].sort((a, b) => b[1] - a[1])) {
        const isNear = lifetimes.lastUseOf(holder) < lifetimes.horizonFrom(at);
        if (depth > 0 && isNear && lifetimes.spans(holder, at))
          at += this.vacate(block, at, holder, lifetimes);
      }
    }
    for (const { arms } of block.statements) for (const arm of arms ?? []) this.block(arm);
  }

  /** A key is put in a word or a tuple where it is used. This gives what it is made of. */
  private partsOf(key: Atom): readonly Atom[] | undefined {
    const source = this.definitions.get(key);
    const isWrapper =
      source?.op === "box" ||
      (source?.op === "make" && source.tag === "TUPLE") ||
      (source?.op === "pure" && source.name === "unboxInt");
    return isWrapper ? source.args : undefined;
  }

  private spell(key: Atom): string {
    const parts = this.partsOf(key)?.map((part) => this.spell(part));
    if (parts) return parts.length === 1 ? parts[0] : `(${parts})`;
    if (key.kind === "int" || key.kind === "string")
      return JSON.stringify(`${key.kind} ${key.value}`);
    if (key.kind === "word") return `word ${key.value}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return `%${this.numbers.get(key)}`;
  }

  /** The keys that are stored at before anything sees the container. Nothing if it is never seen. */
  private storesIn(
    holder: Atom,
    uses: Uses,
    known: Map<Atom, Stores | undefined>,
  ): Stores | undefined {
    if (known.has(holder)) return known.get(holder);
    let common: Stores | undefined;
    for (const use of uses.get(holder) ?? []) {
      const stores = this.storesFrom(holder, use, uses, known);
      if (!stores) continue;
      const before = common;
      const shared = [...stores].filter(([key]) => before?.has(key) ?? true);
      common = new Map(shared.map(([key, all]) => [key, [...(before?.get(key) ?? []), ...all]]));
    }
    known.set(holder, common);
    return common;
  }

  private storesFrom(
    holder: Atom,
    use: Instruction | Register | undefined,
    uses: Uses,
    known: Map<Atom, Stores | undefined>,
  ): Stores | undefined {
    if (!use) return new Map();
    if (!("op" in use)) return this.storesIn(use, uses, known);
    if (ignoresParts(use)) return undefined;
    const { holder: changed, key, value } = overwriteOf(use) ?? {};
    if (changed !== holder || key === holder || value === holder) return new Map();
    const later = this.storesIn(use.results[0], uses, known);
    return key ? new Map(later).set(this.spell(key), [use]) : later;
  }

  /** The key as a word, made in `early` from what is there before the statement `at`. */
  private wordFor(key: Atom, at: number, lifetimes: Lifetimes, early: Block): Atom | undefined {
    if (key.kind !== "variable" || lifetimes.isDefinedBefore(key, at)) {
      const representation = representationOf(key);
      const isRaw = representation === "int" || representation === "float";
      return isRaw ? emit(early, { op: "box" }, [key], ["number"])[0] : key;
    }
    const parts = this.partsOf(key)?.map((part) => this.wordFor(part, at, lifetimes, early));
    if (!parts || parts.includes(undefined)) return undefined;
    if (parts.length === 1) return parts[0];
    return emit(early, { op: "make", tag: "TUPLE" }, parts as Atom[], ["cell"])[0];
  }

  /** Empties the slots that will get what the statement `at` gives. Gives how many statements that adds. */
  private vacate(block: Block, at: number, holder: Register, lifetimes: Lifetimes): number {
    const { statements } = block;
    const near = { ...block, statements: statements.slice(at, lifetimes.horizonFrom(at)) };
    const beyond = statements.slice(at + near.statements.length).flatMap(atomsIn);
    const uses = usesIn({ ...near, results: [...block.results, ...beyond] });
    const updated = dependantsOf(near);
    const early = emptyBlock();
    let rest = holder;
    for (const stores of this.storesIn(holder, uses, new Map())?.values() ?? []) {
      const isDue = (store: Instruction): boolean => {
        const value = overwriteOf(store)?.value as Atom;
        return isReference(value) && updated.has(value) && !this.done.has(store.results[0]);
      };
      const key = overwriteOf(stores[0])?.key as Atom;
      const word = stores.some(isDue) && this.wordFor(key, at, lifetimes, early);
      if (!word) continue;
      [rest] = emit(
        early,
        { op: "runtime", name: "vacate" },
        [rest, word],
        [holder.representation],
      );
      for (const { results } of stores) this.done.add(results[0]);
    }
    if (rest === holder) return 0;
    this.holdings.link(holder, rest, false);
    rename(near, holder, rest);
    statements.splice(at, near.statements.length, ...early.statements, ...near.statements);
    lifetimes.forget();
    return early.statements.length;
  }
}

/** The registers whose values follow from the block's first statement. */
function dependantsOf({ statements: [first, ...others] }: Block): Set<Atom> {
  const found = new Set<Atom>(first.results);
  const visit = (each: Instruction): void => {
    for (const arm of each.arms ?? []) arm.statements.forEach(visit);
    const inputs = each.arms?.flatMap(({ results }) => results) ?? each.args;
    if (inputs.some((atom) => found.has(atom)))
      for (const result of each.results) found.add(result);
  };
  others.forEach(visit);
  return found;
}

function rename(block: Block, old: Atom, fresh: Atom): void {
  const use = (atom: Atom): Atom => (atom === old ? fresh : atom);
  block.statements = block.statements.map((each) => {
    for (const arm of each.arms ?? []) rename(arm, old, fresh);
    return { ...each, args: each.args.map(use) };
  });
  block.results = block.results.map(use);
}

export function vacate(program: TypedProgram): void {
  const updates = new Updates(program);
  for (const self of functionsOf(program)) new Vacating(updates, self).block(self.body);
}
