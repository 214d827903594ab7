// Lays out the program's constant strings, tuples and lists as cells in its data.
import { visitInputsFirst } from "../../graph/order.js";
import { header, IMMEDIATES, LONGEST_SHORT_STRING, STATIC_COUNT, type Tag } from "../layout.js";
import type { Atom, StaticCell, TypedFunction } from "../typed/form.js";
import { eachBlock } from "../typed/walk.js";
import type { Ir, Value } from "./binding.js";

/** A word's bits, the offset of another static cell, or text whose address is wanted. */
type Word = bigint | number | string;

export function isStatic(atom: Atom): atom is StaticCell {
  return atom.kind === "cell" || atom.kind === "string";
}

function stringCell(text: string): [Tag, Word[]] {
  const bytes = Buffer.from(text);
  const codePoints = bytes.reduce((count, byte) => count + Number((byte & 0xc0) !== 0x80), 0);
  const sizes = BigInt(bytes.length) | (BigInt(codePoints) << 32n);
  if (bytes.length > LONGEST_SHORT_STRING) {
    return ["LONG_STRING", [sizes, text, BigInt(IMMEDIATES.UNIT), 0n, 0n]];
  }
  const padded = new BigUint64Array(Math.ceil(bytes.length / 8));
  new Uint8Array(padded.buffer).set(bytes);
  return ["STRING", [sizes, ...padded]];
}

export class Statics {
  private readonly data: Word[] = [];
  private readonly offsets: Map<StaticCell, number> = new Map();
  private readonly byContent: Map<string, number> = new Map();

  constructor(functions: readonly TypedFunction[]) {
    const visit = (atoms: readonly Atom[]): void => {
      for (const atom of atoms) if (isStatic(atom)) this.add(atom);
    };
    for (const { body } of functions) {
      eachBlock(body, ({ statements, results }) => {
        for (const { args } of statements) visit(args);
        visit(results);
      });
    }
  }

  /** Gives a way to find each cell in a module, which either defines them all or only uses them. */
  declareIn(ir: Ir, defines: boolean): (cell: StaticCell) => Value {
    // One array, because LLVM takes much longer over many globals than over many words.
    const global = ir.words("gg.statics", this.data.length, true);
    const at = (offset: number): Value => ir.binary("Add", ir.address(global), ir.word(8 * offset));
    const constant = (word: Word): Value => {
      if (typeof word === "string") return ir.address(ir.text("text", word, false));
      return typeof word === "number" ? at(word) : ir.word(word);
    };
    if (defines) ir.fill(global, this.data.map(constant));
    return (cell) => at(this.offsets.get(cell) as number);
  }

  private add(root: StaticCell): void {
    visitInputsFirst(
      root,
      (cell) => (cell.kind === "cell" ? cell.fields.filter(isStatic) : []),
      (cell) => this.offsets.has(cell),
      (cell) => this.offsets.set(cell, this.place(cell)),
    );
  }

  private place(cell: StaticCell): number {
    const wordOf = (field: Atom): Word =>
      isStatic(field) ? (this.offsets.get(field) as number) : (field as { value: bigint }).value;
    const [tag, words] =
      cell.kind === "string" ? stringCell(cell.value) : [cell.tag, cell.fields.map(wordOf)];
    const key = `${tag} ${words.map((word) => (typeof word === "number" ? `@${word}` : word))}`;
    if (!this.byContent.has(key)) {
      this.byContent.set(key, this.data.length);
      this.data.push(header(tag, words.length, STATIC_COUNT));
      for (const word of words) this.data.push(word);
    }
    return this.byContent.get(key) as number;
  }
}
