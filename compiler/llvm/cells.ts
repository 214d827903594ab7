// IR that allocates, counts and frees cells. The common cases run in place, with no call.
import { header, MOST_POOLED, type Tag } from "../layout.js";
import { isCounted, type Representation } from "../typed/form.js";
import { CONTEXT } from "./annotate.js";
import { CONTEXT_WORDS } from "./countdown.js";
import type { Flow } from "./flow.js";
import type { Ir, IrValue } from "./ir.js";
import type { Words } from "./words.js";

export interface Held {
  readonly value: IrValue;
  readonly representation: Representation;
}

export class Cells {
  private readonly ir: Ir;
  /** The first free cell of each size. A free cell's header points to the next. */
  readonly freeLists: IrValue;

  constructor(
    private readonly flow: Flow,
    private readonly words: Words,
    private readonly pooled: boolean,
  ) {
    this.ir = flow.ir;
    this.freeLists = this.ir.address(this.ir.words(CONTEXT, CONTEXT_WORDS, true));
  }

  private allocate(size: number): IrValue {
    const { ir, flow, freeLists } = this;
    const byRuntime = (): IrValue =>
      flow.rarely("gg_allocate_slowly", "i64", ["i64"], ir.word(size));
    if (!this.pooled || size > MOST_POOLED) return byRuntime();
    const first = ir.load("i64", freeLists, size);
    const pop = (): IrValue => {
      ir.store("i64", freeLists, size, ir.load("i64", first, 0));
      return first;
    };
    return flow.either(this.isPresent(first), "i64", pop, byRuntime, true);
  }

  private free(cell: IrValue, size: number): void {
    const { ir, freeLists } = this;
    if (!this.pooled) {
      this.flow.external("gg_free", ["i64"], [], [cell]);
      return;
    }
    ir.store("i64", cell, 0, ir.load("i64", freeLists, size));
    ir.store("i64", freeLists, size, cell);
  }

  private isPresent(cell: IrValue): IrValue {
    return this.ir.binary("ICmpNE", cell, this.ir.word(0));
  }

  make(tag: Tag, fields: readonly IrValue[], spare?: IrValue): IrValue {
    const { ir } = this;
    const fresh = (): IrValue => this.allocate(fields.length);
    const cell = spare
      ? this.flow.either(this.isPresent(spare), "i64", () => spare, fresh)
      : fresh();
    ir.store("i64", cell, 0, ir.word(header(tag, fields.length)));
    for (const [at, field] of fields.entries()) ir.store("i64", cell, at + 1, field);
    return cell;
  }

  discard(spare: IrValue, size: number): void {
    this.flow.when(this.isPresent(spare), () => this.free(spare, size));
  }

  private ifCell({ value, representation }: Held, emit: () => void): void {
    if (representation === "cell") emit();
    else if (representation === "value") this.flow.when(this.words.isCell(value), emit);
    else if (representation === "number")
      this.flow.when(this.words.isCell(value), emit, undefined, false);
  }

  private addToCount(cell: IrValue, count: IrValue, change: "Add" | "Sub"): void {
    this.ir.store("i32", cell, 0, this.ir.binary(change, count, this.ir.small("i32", 1)));
  }

  retain(held: Held): void {
    this.ifCell(held, () => this.addToCount(held.value, this.ir.load("i32", held.value, 0), "Add"));
  }

  drop(held: Held): void {
    const { ir, flow } = this;
    const { value: cell } = held;
    this.ifCell(held, () => {
      if (held.representation === "number") {
        flow.rarely("gg_drop_number", "i64", [], cell);
        return;
      }
      const count = ir.load("i32", cell, 0);
      flow.when(
        ir.binary("ICmpEQ", count, ir.small("i32", 1)),
        () => flow.external("gg_destroy", ["i64"], [], [cell]),
        () => this.addToCount(cell, count, "Sub"),
      );
    });
  }

  /** Gives the cell as a spare if it is unique and `spare` asks for that, and else zero. */
  release(
    cell: IrValue,
    fields: readonly Representation[],
    kept: ReadonlyMap<number, Held>,
    spare: boolean,
  ): IrValue {
    const { ir } = this;
    const count = ir.load("i32", cell, 0);
    const unique = (): IrValue => {
      fields.forEach((representation, at) => {
        if (kept.has(at) || !isCounted(representation)) return;
        this.drop({ value: ir.load("i64", cell, at + 1), representation });
      });
      if (!spare) this.free(cell, fields.length);
      return spare ? cell : ir.word(0);
    };
    const shared = (): IrValue => {
      this.addToCount(cell, count, "Sub");
      for (const field of kept.values()) this.retain(field);
      return ir.word(0);
    };
    return this.flow.either(ir.binary("ICmpEQ", count, ir.small("i32", 1)), "i64", unique, shared);
  }
}
