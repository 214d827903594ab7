// Tells each function of a linked WebAssembly module how large its frame is, for llvm/depth.ts.
// That is known only once LLVM has inlined and chosen the locals. So the compiled code calls a
// stand-in, and each such call becomes a constant.
import { WasmReader } from "./wasm-reader.js";

const SECTIONS = { type: 1, import: 2, function: 3, code: 10 } as const;
const FUNCTION_NAMES = 1;
const HEADER_BYTES = 8;
const [I64_CONST, V128] = [0x42, 0x7b];

/** In V8's baseline compiler, whose frames are the largest: six words, and alignment. */
const FIXED_FRAME_BYTES = 56;
const ARGUMENT_REGISTERS = 5;

interface Section {
  readonly start: number;
  /** Where its content starts, after its id and size. */
  readonly content: number;
  readonly end: number;
}

/** By their numbers, and custom ones by their names. */
function sectionsOf(module: Buffer): Map<number | string, Section> {
  const sections = new Map<number | string, Section>();
  for (const reader = new WasmReader(module, HEADER_BYTES); reader.at < module.length; ) {
    const [start, id, size] = [reader.at, reader.number(), reader.number()];
    const end = reader.at + size;
    sections.set(id || reader.name(), { start, content: reader.at, end });
    reader.at = end;
  }
  return sections;
}

function functionIndexes(module: Buffer, names: Section): Map<string, number> {
  const reader = new WasmReader(module, names.content);
  while (reader.number() !== FUNCTION_NAMES) reader.at = reader.number() + reader.at;
  reader.number();
  const entries = reader.list(() => [reader.number(), reader.name()] as const);
  return new Map(entries.map(([index, name]) => [name, index]));
}

/** A LEB128 that reads the same whether it is taken as signed or not. */
function encoded(value: number): Buffer {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 0x40; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  return Buffer.from([...bytes, rest]);
}

function sized(parts: readonly Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  return Buffer.concat([encoded(content.length), content]);
}

/** The module with the calls of the function `standIn` replaced. */
export function withFrameSizes(module: Buffer, standIn: string): Buffer {
  const sections = sectionsOf(module);
  const reader = new WasmReader(module, 0);
  const number = (): number => reader.number();
  const read = <T>(section: keyof typeof SECTIONS, item: () => T): T[] => {
    reader.at = (sections.get(SECTIONS[section]) as Section).content;
    return reader.list(item);
  };

  const parameterCounts = read("type", () => {
    const [, parameters] = [number(), reader.list(number), reader.list(number)];
    return parameters.length;
  });
  // A WASI command imports only functions.
  const imported = read("import", () => {
    const [, , , type] = [reader.name(), reader.name(), number(), number()];
    return type;
  });
  const widths = [...imported, ...read("function", number)].map((type) => parameterCounts[type]);
  const wanted = functionIndexes(module, sections.get("name") as Section).get(standIn);
  const bodies = read("code", () => {
    const [size, start] = [number(), reader.at];
    const end = start + size;
    const locals = reader.list(() => number() * (number() === V128 ? 16 : 8));
    const localBytes = locals.reduce((sum, bytes) => sum + bytes, 0);
    return { start, end, localBytes, calls: reader.calls(end) };
  });

  const rewritten = bodies.map(({ start, end, localBytes, calls }, at) => {
    const own = widths[imported.length + at];
    const widest = calls.reduce((most, { callee }) => Math.max(most, widths[callee]), 0);
    // Arguments that fit in no register are pushed, and may have waited in the caller's frame too.
    const pushed = Math.max(0, own - ARGUMENT_REGISTERS) + Math.max(0, widest - ARGUMENT_REGISTERS);
    const frame = FIXED_FRAME_BYTES + localBytes + 8 * (own + pushed);
    const parts: Buffer[] = [];
    let copied = start;
    for (const call of calls.filter(({ callee }) => callee === wanted)) {
      parts.push(module.subarray(copied, call.start), Buffer.of(I64_CONST), encoded(frame));
      copied = call.end;
    }
    return sized([...parts, module.subarray(copied, end)]);
  });
  const code = sections.get(SECTIONS.code) as Section;
  return Buffer.concat([
    module.subarray(0, code.start + 1),
    sized([encoded(bodies.length), ...rewritten]),
    module.subarray(code.end),
  ]);
}
