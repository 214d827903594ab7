// Reference counting: every value is dropped at its last use (as in Koka's Perceus). A loaded
// field is not counted while the cell that it came from is alive. When that cell dies and is
// unique, its fields change hands with no counting at all.
//
// Take a function that owns `pair`, and gives its first field twice. The pass adds the marked lines:
//
//   first = load pair, 0                 first = load pair, 0
//                                      + release pair, first
//                                      + retain first
//   twice = make tuple first, first      twice = make tuple first, first
//   return twice                         return twice
//
// `first` starts out borrowed from `pair`. The load is the last use of `pair`, so `release` drops it,
// and leaves `first` with a count of its own. `make` takes over two references, so one more is due.
import { findLastUses, type LastUses } from "../../../core/schedule/last-uses.js";
import {
  type Atom,
  type Block,
  type Instruction,
  isCountedRegister,
  type Register,
  type Representation,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import { functionsOf, isDoomed, ScopedMap } from "../../typed/walk.js";
import { takesOver } from "./ownership.js";

/** `owned` has a count of its own; `borrowed` lives on another's. */
type Ownership = "owned" | "borrowed" | "dead";

/** The loads from one cell on the way to here, the latest first. */
interface Loads {
  readonly field: Register;
  readonly index: Atom;
  readonly fields: readonly Representation[] | undefined;
  readonly earlier: Loads | undefined;
}

/** A wider cell is dropped by the runtime rather than by code in place. */
const MOST_RELEASED = 12;

class Counter {
  private readonly ownerships: ScopedMap<Register, Ownership> = new ScopedMap();
  private readonly loads: ScopedMap<Atom, Loads> = new ScopedMap();
  private readonly numbers: ScopedMap<Atom, boolean> = new ScopedMap();
  /** The fields of the list cells that are made here. */
  private readonly made: Map<Atom, readonly Representation[]> = new Map();
  private readonly lastUses: LastUses<Register>;
  private out: Instruction[] = [];

  constructor(private readonly self: TypedFunction) {
    this.lastUses = findLastUses(self.parameters, self.body);
  }

  run(): void {
    const { parameters, borrowed, body } = this.self;
    for (const each of parameters)
      this.ownerships.set(each, borrowed.has(each) ? "borrowed" : "owned");
    this.block(body);
  }

  private emit(op: "retain" | "drop", atom: Atom): void {
    this.out.push({ op, isNumber: this.numbers.get(atom), args: [atom], results: [] });
  }

  private block(block: Block): void {
    // The process is about to end, so nothing needs freeing.
    if (isDoomed(block)) return;
    const outer = this.out;
    this.out = [];
    this.dropDead(this.lastUses.atEntry.get(block) ?? []);
    for (const instruction of block.statements) this.instruction(instruction, block);
    if (!block.diverges) this.handOver(block.results, [], this.lastUses.atExit.get(block) ?? []);
    block.statements = this.out;
    this.out = outer;
  }

  private instruction(instruction: Instruction, block: Block): void {
    const { args, results, arms } = instruction;
    let dying: Register[] = [];
    if (arms) {
      this.out.push(instruction);
      const [yes, no] = arms.map((arm) =>
        this.ownerships.within(() =>
          this.loads.within(() => this.numbers.within(() => this.block(arm))),
        ),
      );
      // Whichever arm is taken, the same values are alive afterwards, and are owned alike.
      for (const [each, ownership] of arms[0].diverges ? no : yes)
        this.ownerships.set(each, ownership);
    } else {
      const taken = args.filter((_, at) => takesOver(instruction, at));
      const seen = args.filter((_, at) => !takesOver(instruction, at));
      dying = this.handOver(taken, seen, this.lastUses.atStatement.get(instruction) ?? []);
      this.out.push(instruction);
    }
    if (block.diverges && instruction === block.statements.at(-1)) return;

    for (const result of results)
      this.ownerships.set(result, instruction.op === "load" ? "borrowed" : "owned");
    if (instruction.op === "pure" && instruction.name.startsWith("unbox"))
      this.numbers.set(args[0], true);
    if (instruction.op === "make" && instruction.tag === "CONS")
      this.made.set(results[0], ["value", "value"]);
    if (instruction.op === "load") {
      const earlier = this.loads.get(args[0]);
      this.loads.set(args[0], {
        field: results[0],
        index: args[1],
        fields: instruction.fields ?? earlier?.fields,
        earlier,
      });
    }
    this.dropDead([...dying, ...results.filter((each) => this.lastUses.unused.has(each))]);
  }

  /**
   * Gets a count for each of `taken`, using up those of values that die here. Gives the others of
   * `last`, which must live until the instruction has looked at `seen`.
   */
  private handOver(
    taken: readonly Atom[],
    seen: readonly Atom[],
    last: readonly Register[],
  ): Register[] {
    const ending = new Set(last);
    const watched = new Set(seen);
    const movable = new Set(
      last.filter((each) => this.ownerships.get(each) === "owned" && !watched.has(each)),
    );
    const moved: Register[] = [];
    for (const atom of taken) {
      if (isCountedRegister(atom) && movable.delete(atom)) moved.push(atom);
      else if (isCountedRegister(atom) || atom.kind === "cell" || atom.kind === "string")
        this.emit("retain", atom);
    }
    for (const atom of taken) {
      if (watched.has(atom) || !ending.delete(atom as Register)) continue;
      this.ownerships.set(atom as Register, "dead");
    }
    for (const each of moved) for (const field of this.dependants(each)) this.own(field);
    return [...ending];
  }

  private own(field: Register): void {
    this.emit("retain", field);
    this.ownerships.set(field, "owned");
  }

  private loadsFrom(cell: Register): Loads[] {
    const all: Loads[] = [];
    for (let load = this.loads.get(cell); load; load = load.earlier) {
      if (isCountedRegister(load.field)) all.push(load);
    }
    return all;
  }

  /** The live values that are borrowed from `cell`, directly or through fields that are dead. */
  private dependants(cell: Register): Register[] {
    const found: Register[] = [];
    const pending = [cell];
    for (let next = pending.pop(); next; next = pending.pop()) {
      for (const { field } of this.loadsFrom(next)) {
        if (this.ownerships.get(field) === "borrowed") found.push(field);
        else if (this.ownerships.get(field) === "dead") pending.push(field);
      }
    }
    return found;
  }

  private dropDead(registers: readonly Register[]): void {
    const owned = registers.filter(
      (each) => isCountedRegister(each) && this.ownerships.get(each) === "owned",
    );
    for (const each of registers) this.ownerships.set(each, "dead");
    for (const each of owned) this.release(each);
  }

  private release(cell: Register, depth: number = 0): void {
    const fields = this.loads.get(cell)?.fields ?? this.made.get(cell);
    if (!fields || fields.length > MOST_RELEASED || depth > 3) {
      for (const field of this.dependants(cell)) this.own(field);
      this.emit("drop", cell);
      return;
    }
    const kept = new Map<number, Register>();
    for (const { field, index } of this.loadsFrom(cell)) {
      const ownership = this.ownerships.get(field);
      const needed =
        ownership === "borrowed" ? [field] : ownership === "dead" ? this.dependants(field) : [];
      if (needed.length === 0) continue;
      if (index.kind === "int" && !kept.has(Number(index.value)))
        kept.set(Number(index.value), field);
      else for (const each of needed) this.own(each);
    }
    this.out.push({
      op: "release",
      fields,
      kept: [...kept.keys()],
      args: [cell, ...kept.values()],
      results: [],
    });
    for (const field of kept.values()) {
      if (this.ownerships.get(field) === "borrowed") this.ownerships.set(field, "owned");
      else this.release(field, depth + 1);
    }
  }
}

export function count(program: TypedProgram): void {
  for (const self of functionsOf(program)) new Counter(self).run();
}
