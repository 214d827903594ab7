// Writes instructions into a block, for the passes that add code.
import {
  type Atom,
  type Block,
  emptyBlock,
  type Instruction,
  type PureOperation,
  type Register,
  type Representation,
  register,
  representationOf,
  type TypedFunction,
  type TypedOperation,
} from "./form.js";
import { eachBlock } from "./walk.js";

export function emit(
  block: Block,
  operation: TypedOperation,
  args: readonly Atom[],
  layout: readonly Representation[],
): Register[] {
  const results = layout.map(register);
  block.statements.push({ ...operation, args, results });
  return results;
}

export function pure(
  block: Block,
  name: PureOperation,
  result: Representation,
  ...args: Atom[]
): Register {
  return emit(block, { op: "pure", name }, args, [result])[0];
}

export function call(
  block: Block,
  target: TypedFunction,
  args: readonly Atom[],
  tail: boolean = false,
): Register[] {
  return emit(block, { op: "call", target, tail }, args, target.results);
}

export function blockOf(fill: (block: Block) => readonly Atom[]): Block {
  const block = emptyBlock();
  block.results = [...fill(block)];
  return block;
}

export function branch(
  block: Block,
  condition: Atom,
  results: readonly Register[],
  yes: Block,
  no: Block,
  likely?: boolean,
): readonly Register[] {
  block.statements.push({ op: "if", args: [condition], results, arms: [yes, no], likely });
  return results;
}

export function replace(
  body: Block,
  replacement: (each: Instruction) => Instruction[] | undefined,
): void {
  eachBlock(body, (block) => {
    block.statements = block.statements.flatMap((each) => replacement(each) ?? [each]);
  });
}

export function layoutOf(atoms: readonly Atom[]): Representation[] {
  return atoms.map(representationOf);
}
