// The typed form as text, for `--emit typed`.
import { describeKinds, UNSET } from "../../core/contract/kinds.js";
import { formatFloat } from "../../gg/value.js";
import type { Atom, Block, Instruction, Register, TypedFunction, TypedProgram } from "./form.js";
import { functionsOf } from "./walk.js";

export function operationText(instruction: Instruction): string {
  switch (instruction.op) {
    case "pure":
      return instruction.name;
    case "checked":
    case "runtime":
      return `${instruction.op} ${instruction.name}`;
    case "extern":
      return `extern ${instruction.extern.name}`;
    case "update":
      return `${instruction.name} <${instruction.packing}>`;
    case "test": {
      const { kinds, size } = instruction;
      const what = kinds === UNSET ? "unset" : describeKinds(kinds);
      return `is <${what}${size ? ` of ${size}` : ""}>`;
    }
    case "make":
      return `make ${instruction.tag.toLowerCase()}${instruction.reuses ? " reusing" : ""}`;
    case "call":
      return `${instruction.tail ? "tail " : ""}call ${instruction.target.name}`;
    case "fail":
      return `fail ${JSON.stringify(instruction.fault.text)}`;
    default:
      return instruction.op;
  }
}

export function printFunction({
  name,
  signature,
  parameters,
  borrowed,
  body,
}: TypedFunction): string {
  const numbers = new Map<Register, number>();
  const use = (atom: Atom): string => {
    switch (atom.kind) {
      case "variable":
        if (!numbers.has(atom)) numbers.set(atom, numbers.size);
        return `%${numbers.get(atom)}`;
      case "word":
        return `0x${BigInt.asUintN(64, atom.value).toString(16)}`;
      case "float":
        return Number.isNaN(atom.value) ? "NaN" : formatFloat(atom.value);
      case "string":
        return JSON.stringify(atom.value.slice(0, 40));
      case "cell":
        return `<static ${atom.tag.toLowerCase()}>`;
      case "thunk":
        return `&${atom.target.name}`;
      default:
        return String(atom.value);
    }
  };
  const define = (each: Register): string =>
    `${use(each)}: ${borrowed.has(each) ? "borrowed " : ""}${each.representation}`;
  const lines = [`* ${signature}`, `function ${name}(${parameters.map(define).join(", ")}) {`];
  const printBlock = (block: Block, indent: string, ending: string): void => {
    for (const instruction of block.statements) {
      const { args, results, arms } = instruction;
      const assignment = results.length > 0 ? `${results.map(define).join(", ")} = ` : "";
      const text = `${indent}${assignment}${operationText(instruction)} ${args.map(use).join(", ")}`;
      lines.push(arms ? `${text} {` : text.trimEnd());
      arms?.forEach((arm, side) => {
        printBlock(arm, `${indent}  `, "give");
        lines.push(side === 0 ? `${indent}} else {` : `${indent}}`);
      });
    }
    if (block.results.length > 0)
      lines.push(`${indent}${ending} ${block.results.map(use).join(", ")}`);
  };
  printBlock(body, "  ", "return");
  return `${lines.join("\n")}\n}\n`;
}

export function printProgram(program: TypedProgram): string {
  return functionsOf(program).reverse().map(printFunction).join("\n");
}
