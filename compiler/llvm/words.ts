// IR that makes, tests and reads tagged words. compiler/layout.ts describes them.
import {
  ARRAY,
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  type Kinds,
  LIST,
  MAP,
  NAME,
  SET,
  STRING,
  TUPLE,
  UNIT,
  UNSET,
} from "../../core/contract/kinds.js";
import { boolWord, FLOAT_BIAS, header, IMMEDIATES, TAGS, type Tag } from "../layout.js";
import type { Flow } from "./flow.js";
import type { Ir, IrValue } from "./ir.js";

/** A word has the kind if `word & mask` is `bits`, or if it points to a cell with one of `tags`. */
interface Recognition {
  readonly immediate?: readonly [mask: number, bits: number];
  readonly tags?: readonly Tag[];
}

const RECOGNITIONS: ReadonlyMap<Kinds, Recognition> = new Map<Kinds, Recognition>([
  [BOOL, { immediate: [0xff, IMMEDIATES.FALSE] }],
  [INT, { immediate: [1, 1], tags: ["INT"] }],
  [FLOAT, { immediate: [3, 2], tags: ["FLOAT"] }],
  [NAME, { immediate: [0xff, IMMEDIATES.NAME] }],
  [STRING, { tags: ["STRING", "LONG_STRING"] }],
  [UNIT, { immediate: [-1, IMMEDIATES.UNIT] }],
  [TUPLE, { tags: ["TUPLE"] }],
  [LIST, { immediate: [-1, IMMEDIATES.NIL], tags: ["CONS", "LAZY", "EMPTY"] }],
  [SET, { immediate: [-1, IMMEDIATES.EMPTY_SET], tags: ["SET", "SET_TABLE"] }],
  [MAP, { immediate: [-1, IMMEDIATES.EMPTY_MAP], tags: ["MAP", "RECORD", "RANKED", "MAP_TABLE"] }],
  [ARRAY, { tags: ["ARRAY"] }],
  [FUNCTION, { tags: ["CLOSURE"] }],
  [UNSET, { immediate: [-1, IMMEDIATES.UNSET] }],
]);

function recognitionsOf(kinds: Kinds): Recognition[] {
  return [...RECOGNITIONS].filter(([kind]) => kind & kinds).map(([, recognition]) => recognition);
}

function costOf(kinds: Kinds): number {
  const all = recognitionsOf(kinds);
  return all.filter(({ immediate }) => immediate).length + (all.some(({ tags }) => tags) ? 3 : 0);
}

export class Words {
  private readonly ir: Ir;

  constructor(private readonly flow: Flow) {
    this.ir = flow.ir;
  }

  private matches(word: IrValue, mask: number, bits: number): IrValue {
    const { ir } = this;
    return ir.binary(
      "ICmpEQ",
      mask === -1 ? word : ir.binary("And", word, ir.word(mask)),
      ir.word(bits),
    );
  }

  not(condition: IrValue): IrValue {
    return this.ir.binary("Xor", condition, this.ir.small("i1", 1));
  }

  isCell(word: IrValue): IrValue {
    return this.matches(word, 7, 0);
  }

  isSmallInt(word: IrValue): IrValue {
    return this.matches(word, 1, 1);
  }

  private ifCell(word: IrValue, test: () => IrValue): IrValue {
    return this.flow.either(this.isCell(word), "i1", test, () => this.ir.small("i1", 0));
  }

  private hasTag(cell: IrValue, tags: readonly Tag[]): IrValue {
    const { ir } = this;
    const tag = ir.load("i8", cell, 4);
    return tags
      .map((each) => ir.binary("ICmpEQ", tag, ir.small("i8", TAGS[each])))
      .reduce((some, each) => ir.binary("Or", some, each));
  }

  /** Of a list: whether it must be opened before it can be read. */
  isLazy(word: IrValue): IrValue {
    return this.ifCell(word, () => this.not(this.hasTag(word, ["CONS"])));
  }

  cellSize(cell: IrValue): IrValue {
    const { ir } = this;
    return ir.binary("LShr", ir.cast("ZExt", ir.load("i32", cell, 1), "i64"), ir.word(8));
  }

  test(word: IrValue, kinds: Kinds, possible: Kinds, size: number | undefined): IrValue {
    const { ir } = this;
    if (size !== undefined) {
      const shape = ir.small("i32", Number(header("TUPLE", size) >> 32n));
      const fits = (): IrValue => ir.binary("ICmpEQ", ir.load("i32", word, 1), shape);
      return possible === TUPLE ? fits() : this.ifCell(word, fits);
    }
    const others = possible & ~kinds;
    if (costOf(others) < costOf(kinds)) return this.not(this.hasKind(word, others));
    return this.hasKind(word, kinds);
  }

  private hasKind(word: IrValue, kinds: Kinds): IrValue {
    const { ir } = this;
    const all = recognitionsOf(kinds);
    const tags = all.flatMap((each) => each.tags ?? []);
    const inCell = (): IrValue => this.ifCell(word, () => this.hasTag(word, tags));
    const immediates = all.flatMap(({ immediate }) =>
      immediate ? [this.matches(word, ...immediate)] : [],
    );
    if (immediates.length === 0) return tags.length > 0 ? inCell() : ir.small("i1", 0);
    const inWord = immediates.reduce((some, each) => ir.binary("Or", some, each));
    if (tags.length === 0) return inWord;
    const numeric = kinds & (INT | FLOAT) ? true : undefined;
    return this.flow.either(inWord, "i1", () => ir.small("i1", 1), inCell, numeric);
  }

  boxBool(value: IrValue): IrValue {
    return this.ir.select(value, this.ir.word(boolWord(true)), this.ir.word(boolWord(false)));
  }

  boxInt(value: IrValue): IrValue {
    const { ir, flow } = this;
    const [doubled, overflows] = flow.external(
      "llvm.sadd.with.overflow.i64",
      ["i64", "i64"],
      ["i64", "i1"],
      [value, value],
    );
    const inCell = (): IrValue => flow.rarely("gg_big_int", "i64", ["i64"], value);
    return flow.either(overflows, "i64", inCell, () => ir.binary("Or", doubled, ir.word(1)), false);
  }

  unboxInt(word: IrValue): IrValue {
    const { ir } = this;
    const small = (): IrValue => ir.binary("AShr", word, ir.word(1));
    return this.flow.either(
      this.isSmallInt(word),
      "i64",
      small,
      () => ir.load("i64", word, 1),
      true,
    );
  }

  private rotateLeft(word: IrValue, bits: number): IrValue {
    const { ir } = this;
    return ir.binary(
      "Or",
      ir.binary("Shl", word, ir.word(bits)),
      ir.binary("LShr", word, ir.word(64 - bits)),
    );
  }

  boxFloat(value: IrValue): IrValue {
    const { ir, flow } = this;
    const word = this.rotateLeft(
      ir.binary("Add", ir.cast("BitCast", value, "i64"), ir.word(FLOAT_BIAS)),
      4,
    );
    const inCell = (): IrValue => flow.rarely("gg_big_float", "double", ["i64"], value);
    return flow.either(this.matches(word, 3, 2), "i64", () => word, inCell, true);
  }

  unboxFloat(word: IrValue): IrValue {
    const { ir } = this;
    const rotated = (): IrValue => ir.binary("Sub", this.rotateLeft(word, 60), ir.word(FLOAT_BIAS));
    const bits = this.flow.either(
      this.isCell(word),
      "i64",
      () => ir.load("i64", word, 1),
      rotated,
      false,
    );
    return ir.cast("BitCast", bits, "double");
  }
}
