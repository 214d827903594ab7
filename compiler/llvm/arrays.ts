// IR that reads and updates arrays in place. compiler/layout.ts describes them.
import { ARRAY_FIELDS, PACKINGS, type Packing } from "../layout.js";
import type { ArrayUpdate } from "../typed/form.js";
import type { Cells } from "./cells.js";
import type { Flow } from "./flow.js";
import type { Ir, IrValue, Scalar } from "./ir.js";

const STORED: Readonly<Record<Packing, Scalar>> = {
  value: "i64",
  int: "i64",
  float: "double",
  bool: "i8",
};

export class Arrays {
  private readonly ir: Ir;

  constructor(
    private readonly flow: Flow,
    private readonly cells: Cells,
  ) {
    this.ir = flow.ir;
  }

  field(array: IrValue, name: keyof typeof ARRAY_FIELDS): IrValue {
    return this.ir.load("i64", array, 1 + ARRAY_FIELDS[name]);
  }

  /** Where element `index` is, counted in elements from the start of the cell. */
  private slot(index: IrValue, packing: Packing): IrValue {
    const before = (1 + ARRAY_FIELDS.elements) * (packing === "bool" ? 8 : 1);
    return this.ir.binary("Add", index, this.ir.word(before));
  }

  read(array: IrValue, index: IrValue, packing: Packing): IrValue {
    const { ir } = this;
    const element = ir.load(STORED[packing], array, this.slot(index, packing));
    return packing === "bool" ? ir.binary("ICmpNE", element, ir.small("i8", 0)) : element;
  }

  private write(array: IrValue, index: IrValue, packing: Packing, element: IrValue): void {
    const { ir } = this;
    const stored = packing === "bool" ? ir.cast("ZExt", element, "i8") : element;
    ir.store(STORED[packing], array, this.slot(index, packing), stored);
    if (packing === "value") ir.store("i64", array, 1 + ARRAY_FIELDS.narrowest, ir.word(0));
  }

  private replace(array: IrValue, index: IrValue, packing: Packing, element: IrValue): void {
    const old = packing === "value" && this.read(array, index, packing);
    this.write(array, index, packing, element);
    if (old) this.cells.drop({ value: old, representation: "value" });
  }

  private isUnique(array: IrValue): IrValue {
    return this.ir.binary("ICmpEQ", this.ir.load("i32", array, 0), this.ir.small("i32", 1));
  }

  update(name: ArrayUpdate, packing: Packing, [array, a, b, c]: readonly IrValue[]): IrValue {
    const { ir, flow } = this;
    switch (name) {
      case "unshare": {
        const copy = (): IrValue => flow.rarely("gg_array_copy", "i64", ["i64"], array);
        return flow.either(this.isUnique(array), "i64", () => array, copy, true);
      }
      case "reserve": {
        const args = [array, ir.word(PACKINGS.indexOf(packing))];
        const grow = (): IrValue =>
          flow.external("gg_array_grow", ["i64", "i64"], ["i64"], args)[0];
        const hasRoom = ir.binary(
          "And",
          this.isUnique(array),
          ir.binary("ICmpULT", this.field(array, "size"), this.field(array, "capacity")),
        );
        return flow.either(hasRoom, "i64", () => array, grow, true);
      }
      case "set":
        this.replace(array, a, packing, b);
        return array;
      case "setInRow": {
        const row = this.read(array, a, "value");
        const copy = (): IrValue => {
          const own = flow.rarely("gg_array_copy", "i64", ["i64"], row);
          ir.store("i64", array, this.slot(a, "value"), own);
          return own;
        };
        this.replace(
          flow.either(this.isUnique(row), "i64", () => row, copy, true),
          b,
          packing,
          c,
        );
        return array;
      }
      case "append": {
        const size = this.field(array, "size");
        this.write(array, size, packing, a);
        ir.store("i64", array, 1 + ARRAY_FIELDS.size, ir.binary("Add", size, ir.word(1)));
        return array;
      }
      case "widen": {
        const wide = ir.word(PACKINGS.indexOf("value"));
        const isWide = ir.binary("ICmpEQ", this.field(array, "packing"), wide);
        const copy = (): IrValue => flow.rarely("gg_array_widen", "i64", ["i64"], array);
        return flow.either(isWide, "i64", () => array, copy, true);
      }
    }
  }
}
