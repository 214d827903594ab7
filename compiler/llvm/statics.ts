// Lays out the program's constant strings, tuples and lists as cells. The executable holds an
// image of them, with offsets for pointers, from which each thread makes a copy of its own.
// In an executable, `gg_statics` is that copy. In a library it is a pointer, which the runtime defines.
import { visitInputsFirst } from "../../graph/order.js";
import { header, intWord, LONGEST_SHORT_STRING, STATIC_COUNT, type Tag } from "../layout.js";
import type { Atom, StaticCell, TypedFunction } from "../typed/form.js";
import { eachBlock } from "../typed/walk.js";
import { STATICS } from "./annotate.js";
import type { Ir, IrValue } from "./ir.js";
import { FIND_STATICS } from "./library.js";

/** A word's bits, the offset of another static cell, or text whose address is wanted. */
type Word = bigint | number | string;

function isStatic(atom: Atom): atom is StaticCell {
  return atom.kind === "cell" || atom.kind === "string";
}

function stringCell(text: string): [Tag, Word[]] {
  const bytes = Buffer.from(text);
  const codePoints = bytes.reduce((count, byte) => count + Number((byte & 0xc0) !== 0x80), 0);
  const sizes = BigInt(bytes.length) | (BigInt(codePoints) << 32n);
  if (bytes.length > LONGEST_SHORT_STRING) {
    return ["LONG_STRING", [sizes, text, intWord(0n) as bigint, 0n, 0n]];
  }
  const padded = new BigUint64Array(Math.ceil(bytes.length / 8));
  new Uint8Array(padded.buffer).set(bytes);
  return ["STRING", [sizes, ...padded]];
}

export class Statics {
  private readonly data: Word[] = [];
  private readonly offsets: Map<StaticCell, number> = new Map();
  private readonly byContent: Map<string, number> = new Map();

  constructor(
    functions: readonly TypedFunction[],
    private readonly isLibrary: boolean,
  ) {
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

  /** In words. */
  get size(): number {
    return this.data.length;
  }

  /** Gives a way to find each cell in a module. */
  declareIn(ir: Ir): (cell: StaticCell) => IrValue {
    const offsetOf = (cell: StaticCell): IrValue => ir.word(8 * (this.offsets.get(cell) as number));
    if (this.isLibrary) {
      const findCopy = ir.declare(FIND_STATICS, [], ["i64"], true);
      return (cell) => ir.binary("Add", ir.call(findCopy, [])[0], offsetOf(cell));
    }
    // One array, because LLVM takes much longer over many globals than over many words.
    const base = ir.address(ir.words(STATICS, this.data.length, true));
    return (cell) => ir.binary("Add", base, offsetOf(cell));
  }

  /**
   * Adds the definitions to a printed module. Through the bindings, a table of
   * a million words would take half a minute and gigabytes.
   */
  defineIn(module: string): string {
    const type = `[${this.data.length} x i64]`;
    const texts: string[] = [];
    let textBytes = 0;
    const constant = (word: Word): string => {
      if (typeof word !== "string") return `i64 ${typeof word === "number" ? 8 * word : word}`;
      const [offset, bytes] = [textBytes, Buffer.from(word)];
      texts.push(bytes.toString("hex").replace(/../g, "\\$&"));
      textBytes += bytes.length;
      return `i64 ${offset}`;
    };
    const image = this.data.map(constant).join(", ");
    const images = `
@gg_static_image = dso_local constant ${type} [${image}]
@gg_static_text = dso_local constant [${textBytes} x i8] c"${texts.join("")}"
`;
    if (this.isLibrary) return module + images;
    const storage = `dso_local thread_local(localexec) global ${type}`;
    const copy = `\n@${STATICS} = ${storage} zeroinitializer, align 8`;
    return module.replace(`\n@${STATICS} = external ${storage}`, copy) + images;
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
