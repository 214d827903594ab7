// Reads as much of WebAssembly's binary format as it takes to find the calls in a module.

const [CALL, TAIL_CALL, BR_TABLE, TYPED_SELECT] = [0x10, 0x12, 0x0e, 0x1c];
const [MISC, VECTOR] = [0xfc00, 0xfd00];

type Range = readonly [first: number, last: number, numbers: number, bytes?: number];

/** The operands of ranges of opcodes, where they have any. A prefix is the high byte. */
// biome-ignore format: one row for each family
const OPERANDS: readonly Range[] = [
  [0x02, 0x04, 1], [0x06, 0x09, 1], [0x0c, 0x0e, 1], [0x18, 0x18, 1], // Control.
  [0x11, 0x11, 2], [0x13, 0x13, 2], // Indirect calls.
  [0x20, 0x26, 1], [0x28, 0x3e, 2], [0x3f, 0x40, 1], // Variables and memory.
  [0x41, 0x42, 1], [0x43, 0x43, 0, 4], [0x44, 0x44, 0, 8], // Constants.
  [MISC + 8, MISC + 8, 2], [MISC + 9, MISC + 9, 1], [MISC + 10, MISC + 10, 2], [MISC + 11, MISC + 11, 1],
  [VECTOR, VECTOR + 11, 2], [VECTOR + 12, VECTOR + 13, 0, 16], [VECTOR + 21, VECTOR + 34, 0, 1],
  [VECTOR + 84, VECTOR + 91, 2, 1], [VECTOR + 92, VECTOR + 93, 2],
];

export interface Call {
  readonly callee: number;
  /** Where the instruction starts, and where it ends. */
  readonly start: number;
  readonly end: number;
}

export class WasmReader {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  /** An unsigned LEB128. It passes over a signed one just as well. */
  number(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
      if (!(byte & 0x80)) return value;
    }
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.number() }, item);
  }

  name(): string {
    return Buffer.from(this.list(() => this.bytes[this.at++])).toString();
  }

  /** The direct calls among the instructions from here to `end`. */
  calls(end: number): Call[] {
    const calls: Call[] = [];
    while (this.at < end) {
      const start = this.at;
      let opcode = this.bytes[this.at++];
      if (opcode << 8 === MISC || opcode << 8 === VECTOR) {
        const rest = this.number();
        opcode = (opcode << 8) + Math.min(rest, 0xff);
      }
      if (opcode === CALL || opcode === TAIL_CALL)
        calls.push({ start, callee: this.number(), end: this.at });
      if (opcode === BR_TABLE || opcode === TYPED_SELECT) this.list(() => this.number());
      const range = OPERANDS.find(([first, last]) => first <= opcode && opcode <= last);
      for (let left = range?.[2] ?? 0; left > 0; left--) this.number();
      this.at += range?.[3] ?? 0;
    }
    if (this.at !== end) throw new Error("the linker made WebAssembly of an unknown kind");
    return calls;
  }
}
