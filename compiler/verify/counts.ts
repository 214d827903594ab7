// On every path, each reference that a function owns is given up exactly once, and no value is
// used after that.
import { takesOver } from "../passes/ownership/ownership.js";
import {
  type Atom,
  type Block,
  type Instruction,
  isCounted,
  isCountedRegister,
  representationOf,
  type TypedFunction,
} from "../typed/form.js";
import { operationText } from "../typed/print.js";
import { isDoomed } from "../typed/walk.js";

/** How many references the function owns to each value, where that is not zero. */
type Owned = Map<Atom, number>;

class Audit {
  private owned: Owned = new Map();
  /** The cell that each field was loaded from, and lives as long as. */
  private readonly cells: Map<Atom, Atom> = new Map();
  /** Cells kept for reuse. Each must be filled or discarded, so it is counted like a reference. */
  private readonly spares: Set<Atom> = new Set();

  constructor(private readonly self: TypedFunction) {}

  run(): void {
    const { parameters, borrowed, body } = this.self;
    for (const each of parameters) if (!borrowed.has(each)) this.add(each, 1, "entry");
    this.block(body);
    if (!body.diverges && this.owned.size > 0) throw new Error("a reference is never given up");
  }

  private add(atom: Atom, change: number, user: string): void {
    if (!isCounted(representationOf(atom)) && !this.spares.has(atom)) return;
    const count = (this.owned.get(atom) ?? 0) + change;
    if (count < 0) throw new Error(`\`${user}\` gives up a reference that is not owned`);
    if (count === 0) this.owned.delete(atom);
    else this.owned.set(atom, count);
  }

  private requireAlive(atom: Atom, user: string): void {
    for (let each: Atom | undefined = atom; each; each = this.cells.get(each)) {
      if (!isCountedRegister(each) || this.owned.has(each) || this.self.borrowed.has(each)) return;
    }
    throw new Error(`\`${user}\` uses a value that may have been freed`);
  }

  private block(block: Block): void {
    // The process is about to end, so such a block counts nothing.
    if (isDoomed(block)) return;
    for (const each of block.statements) this.instruction(each);
    for (const each of block.results) this.add(each, -1, "give");
  }

  private instruction(instruction: Instruction): void {
    const { op, args, results, arms } = instruction;
    const user = operationText(instruction);
    const givesUp = (at: number): boolean =>
      op === "drop" ||
      op === "discard" ||
      (op === "release" && at === 0) ||
      takesOver(instruction, at);
    for (const each of args) this.requireAlive(each, user);
    if (op === "retain") this.add(args[0], 1, user);
    if (op === "release") {
      for (const field of args.slice(1)) this.add(field, 1, user);
      for (const spare of results) this.spares.add(spare);
    }
    for (const [at, each] of args.entries()) if (givesUp(at)) this.add(each, -1, user);
    // A callee may free what it was given before it looks at what it was lent.
    for (const [at, each] of args.entries()) if (!givesUp(at)) this.requireAlive(each, user);
    if (arms) this.branch(arms);
    if (op === "load") this.cells.set(results[0], args[0]);
    else for (const each of results) this.add(each, 1, user);
  }

  private branch(arms: readonly Block[]): void {
    const before = this.owned;
    const [first = before, second = first] = arms.flatMap((arm) => {
      this.owned = new Map(before);
      this.block(arm);
      return arm.diverges ? [] : [this.owned];
    });
    if (
      first.size !== second.size ||
      [...first].some(([atom, count]) => second.get(atom) !== count)
    )
      throw new Error("the arms of an `if` end with different references");
    this.owned = first;
  }
}

export function verifyCounts(self: TypedFunction): void {
  new Audit(self).run();
}
