// Writes IR as plain text, for wherever llvm-bindings does not load. Its lines have the shapes that
// LLVM prints, which annotate.ts relies on. Pointers are typed, as every LLVM from 14 can read them.
import type { Target } from "../targets.js";
import type { Binary, Callee, Cast, Global, Ir, IrValue, Label, Scalar } from "./ir.js";

interface TextValue extends IrValue {
  readonly type: string;
  readonly name: string;
}

interface Phi extends TextValue {
  readonly block: TextBlock;
  readonly line: number;
  edges: number;
}

interface TextBlock extends Label {
  readonly name: string;
  readonly lines: string[];
}

interface TextGlobal extends Global {
  readonly name: string;
  readonly type: string;
  readonly linkage: string;
  /** Its declaration, or the first line of its definition. */
  head: string;
}

interface TextFunction extends TextGlobal {
  readonly parameters: readonly Scalar[];
  readonly blocks: TextBlock[];
}

function textValue(type: string, name: string): TextValue {
  return { opaque: "value", type, name };
}

function typeOf(value: IrValue): string {
  return (value as TextValue).type;
}

function nameOf(named: IrValue | Label | Global): string {
  return (named as TextValue).name;
}

function typed(value: IrValue): string {
  return `${typeOf(value)} ${nameOf(value)}`;
}

function resultType(results: readonly Scalar[]): string {
  return results.length > 1 ? `{ ${results.join(", ")} }` : (results[0] ?? "void");
}

/** The bytes as they stand between the quotes of a name or a string. */
function escaped(bytes: Buffer): string {
  const hex = (byte: string): string => byte.charCodeAt(0).toString(16).padStart(2, "0");
  return bytes.toString("latin1").replace(/[^ -~]|["\\]/g, (byte) => `\\${hex(byte)}`);
}

export class TextWriter implements Ir {
  private readonly variables: TextGlobal[] = [];
  private readonly functions: TextFunction[] = [];
  private readonly symbols: Set<string> = new Set();
  private blocks: TextBlock[] = [];
  private block: TextBlock | undefined;
  private serial: number = 0;

  constructor(private readonly target: Target) {}

  finish(): string {
    const { dataLayout, triple } = this.target;
    const lines = ['source_filename = "ginger"'];
    lines.push(`target datalayout = "${dataLayout}"`, `target triple = "${triple}"`);
    for (const { head } of this.variables) lines.push(head);
    for (const { head, blocks } of this.functions) {
      lines.push("", head);
      for (const block of blocks) lines.push(`${block.name}:`, block.lines.join("\n"));
      if (blocks.length > 0) lines.push("}");
    }
    return `${lines.join("\n")}\n`;
  }

  /** As in LLVM, a name that is taken gets a number. */
  private global(wanted: string, type: string, exported: boolean): TextGlobal {
    let symbol = wanted;
    while (this.symbols.has(symbol)) symbol = `${wanted}.${++this.serial}`;
    this.symbols.add(symbol);
    const name = /^[a-z_][\w.]*$/i.test(symbol) ? symbol : `"${escaped(Buffer.from(symbol))}"`;
    const linkage = exported ? "" : "internal ";
    return { opaque: "global", name: `@${name}`, type, linkage, head: "" };
  }

  declare(
    name: string,
    parameters: readonly Scalar[],
    results: readonly Scalar[],
    exported: boolean,
  ): Callee {
    const [result, list] = [resultType(results), parameters.join(", ")];
    const global = this.global(name, `${result} (${list})`, exported);
    const head = `declare ${result} ${global.name}(${list})`;
    const handle: TextFunction = { ...global, head, parameters, blocks: [] };
    this.functions.push(handle);
    return { handle, results };
  }

  define({ handle, results }: Callee): IrValue[] {
    const defined = handle as TextFunction;
    const parameters = defined.parameters.map((type) => this.register(type));
    const list = parameters.map(typed).join(", ");
    defined.head = `define ${defined.linkage}${resultType(results)} ${defined.name}(${list}) {`;
    this.blocks = defined.blocks;
    this.at(this.label());
    return parameters;
  }

  words(name: string, count: number, exported: boolean): Global {
    const global = this.global(name, `[${count} x i64]`, exported);
    global.head = `${global.name} = external global ${global.type}`;
    this.variables.push(global);
    return global;
  }

  fill(global: Global, constants: readonly IrValue[]): void {
    const filled = global as TextGlobal;
    const { name, linkage, type } = filled;
    filled.head = `${name} = ${linkage}global ${type} [${constants.map(typed).join(", ")}]`;
  }

  text(name: string, text: string, exported: boolean): Global {
    const bytes = Buffer.from(`${text}\0`);
    const global = this.global(name, `[${bytes.length} x i8]`, exported);
    global.head = `${global.name} = ${global.linkage}constant ${global.type} c"${escaped(bytes)}"`;
    this.variables.push(global);
    return global;
  }

  address(global: Global): IrValue {
    const { type, name } = global as TextGlobal;
    return textValue("i64", `ptrtoint (${type}* ${name} to i64)`);
  }

  word(value: bigint | number): IrValue {
    return textValue("i64", `${BigInt.asIntN(64, BigInt(value))}`);
  }

  small(type: "i1" | "i8" | "i32", value: number): IrValue {
    return textValue(type, `${value}`);
  }

  float(value: number): IrValue {
    const bits = Buffer.alloc(8);
    bits.writeDoubleBE(value);
    return textValue("double", `0x${bits.toString("hex")}`);
  }

  private register(type: string): TextValue {
    return textValue(type, `%v${++this.serial}`);
  }

  private write(instruction: string): void {
    this.here.lines.push(`  ${instruction}`);
  }

  private compute(type: string, instruction: string): TextValue {
    const result = this.register(type);
    this.write(`${result.name} = ${instruction}`);
    return result;
  }

  binary(name: Binary, left: IrValue, right: IrValue): IrValue {
    const opcode = name.toLowerCase().replace("cmp", "cmp ");
    const type = name.includes("Cmp") ? "i1" : typeOf(left);
    return this.compute(type, `${opcode} ${typed(left)}, ${nameOf(right)}`);
  }

  negateFloat(value: IrValue): IrValue {
    return this.compute("double", `fneg ${typed(value)}`);
  }

  cast(name: Cast, value: IrValue, type: Scalar): IrValue {
    if (typeOf(value) === type) return value;
    return this.compute(type, `${name.toLowerCase()} ${typed(value)} to ${type}`);
  }

  select(condition: IrValue, yes: IrValue, no: IrValue): IrValue {
    return this.compute(typeOf(yes), `select ${[condition, yes, no].map(typed).join(", ")}`);
  }

  private pointer(type: Scalar, address: IrValue, index: IrValue | number): string {
    const base = typed(this.compute(`${type}*`, `inttoptr ${typed(address)} to ${type}*`));
    if (index === 0) return base;
    const offset = typed(typeof index === "number" ? this.word(index) : index);
    return typed(this.compute(`${type}*`, `getelementptr ${type}, ${base}, ${offset}`));
  }

  load(type: Scalar, address: IrValue, index: IrValue | number): IrValue {
    return this.compute(type, `load ${type}, ${this.pointer(type, address, index)}`);
  }

  store(type: Scalar, address: IrValue, index: IrValue | number, value: IrValue): void {
    this.write(`store ${typed(value)}, ${this.pointer(type, address, index)}`);
  }

  private rawCall({ handle, results }: Callee, args: readonly IrValue[]): TextValue {
    const type = resultType(results);
    const call = `call ${type} ${nameOf(handle)}(${args.map(typed).join(", ")})`;
    if (results.length > 0) return this.compute(type, call);
    this.write(call);
    return textValue(type, "");
  }

  call(callee: Callee, args: readonly IrValue[]): IrValue[] {
    const whole = this.rawCall(callee, args);
    if (callee.results.length === 1) return [whole];
    return callee.results.map((type, at) =>
      this.compute(type, `extractvalue ${typed(whole)}, ${at}`),
    );
  }

  returnCall(callee: Callee, args: readonly IrValue[]): void {
    this.write(`ret ${typed(this.rawCall(callee, args))}`);
  }

  return(values: readonly IrValue[], types: readonly Scalar[]): void {
    const type = resultType(types);
    const insert = (whole: IrValue, part: IrValue, at: number): IrValue =>
      this.compute(type, `insertvalue ${typed(whole)}, ${typed(part)}, ${at}`);
    const whole = values.length > 1 ? values.reduce(insert, textValue(type, "undef")) : values[0];
    this.write(whole ? `ret ${typed(whole)}` : "ret void");
  }

  label(): Label {
    const block: TextBlock = { opaque: "label", name: `b${++this.serial}`, lines: [] };
    this.blocks.push(block);
    return block;
  }

  at(label: Label): void {
    this.block = label as TextBlock;
  }

  get here(): TextBlock {
    return this.block as TextBlock;
  }

  jump(label: Label): void {
    this.write(`br label %${nameOf(label)}`);
  }

  jumpIf(condition: IrValue, yes: Label, no: Label): void {
    this.write(`br ${typed(condition)}, label %${nameOf(yes)}, label %${nameOf(no)}`);
  }

  unreachable(): void {
    this.write("unreachable");
  }

  phi(type: Scalar): IrValue {
    const [block, line] = [this.here, this.here.lines.length];
    const phi: Phi = { ...this.compute(type, `phi ${type}`), block, line, edges: 0 };
    return phi;
  }

  incoming(phi: IrValue, value: IrValue, from: Label): void {
    const joined = phi as Phi;
    const comma = joined.edges++ > 0 ? "," : "";
    joined.block.lines[joined.line] += `${comma} [ ${nameOf(value)}, %${nameOf(from)} ]`;
  }
}
