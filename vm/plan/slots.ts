// Gives variables the slots of a frame, and knows which slots hold values that are done with.
import type { Variable } from "../../core/schedule/code.js";

/** Remembering more free slots than this would make each branch costly to plan. */
const MOST_FREE = 16;

/** The state of the frame at one point of a procedure. */
export class Slots {
  constructor(
    /** Each variable's slot, by its id. All the states of a procedure share it. */
    private readonly places: (number | undefined)[],
    /** No slot from this one on is in use. */
    public size: number,
    private free: number[] = [],
    /** Slots whose value is no longer needed, and might keep a stream alive. */
    private stale: Set<number> = new Set(),
  ) {}

  of(variable: Variable): number {
    return this.places[variable.id] as number;
  }

  /** A slot for `variable`, unless it has been promised one. The last one freed comes first. */
  assign(variable: Variable): number {
    const slot = this.places[variable.id] ?? this.free.pop() ?? this.size++;
    this.places[variable.id] = slot;
    this.stale.delete(slot);
    return slot;
  }

  /** Makes `variable`, which has no slot yet, use that of `other`. */
  share(variable: Variable, other: Variable): void {
    this.places[variable.id] ??= this.of(other);
  }

  release(variable: Variable, isScalar: boolean): void {
    const slot = this.of(variable);
    if (this.free.length < MOST_FREE) this.free.push(slot);
    if (!isScalar) this.stale.add(slot);
  }

  get hasManyStale(): boolean {
    return this.stale.size > MOST_FREE;
  }

  peekStale(): number[] {
    return [...this.stale];
  }

  /** The stale slots, which the caller is going to clear. */
  takeStale(): number[] {
    const slots = this.peekStale();
    this.stale.clear();
    return slots;
  }

  copy(): Slots {
    return new Slots(this.places, this.size, [...this.free], new Set(this.stale));
  }

  /** Becomes the state after an `if` whose arms ended in `left` and `right`. */
  join(left: Slots, right: Slots): void {
    const isFree = (state: Slots, slot: number): boolean =>
      slot >= state.size || state.free.includes(slot);
    this.size = Math.max(left.size, right.size);
    this.free = [...new Set([...left.free, ...right.free])]
      .filter((slot) => isFree(left, slot) && isFree(right, slot))
      .slice(0, MOST_FREE);
    this.stale = new Set([...left.stale, ...right.stale]);
  }
}
