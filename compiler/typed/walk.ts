// Traversals of the typed form.
import { stronglyConnected } from "../../graph/order.js";
import {
  type Atom,
  type Block,
  type Call,
  type Instruction,
  type Register,
  register,
  type TypedFunction,
  type TypedProgram,
} from "./form.js";

export function eachInstruction(block: Block, visit: (instruction: Instruction) => void): void {
  for (const instruction of block.statements) {
    visit(instruction);
    if (instruction.arms) for (const arm of instruction.arms) eachInstruction(arm, visit);
  }
}

/** Charges the instructions that have no edge of their own to that of the `call` which they replace. */
export function chargeTo({ edge }: Call, block: Block): Block {
  eachInstruction(block, (each) => {
    if (typeof each.edge !== "object") each.edge = edge;
  });
  return block;
}

/** Inner blocks first. */
export function eachBlock(block: Block, visit: (block: Block) => void): void {
  for (const { arms } of block.statements) for (const arm of arms ?? []) eachBlock(arm, visit);
  visit(block);
}

/** All that the instruction and its arms use, with repeats. */
export function atomsIn({ args, arms }: Instruction): readonly Atom[] {
  if (!arms) return args;
  const atoms = [...args];
  for (const arm of arms) {
    eachBlock(arm, ({ statements, results }) => {
      for (const each of statements) for (const arg of each.args) atoms.push(arg);
      for (const result of results) atoms.push(result);
    });
  }
  return atoms;
}

const HARMLESS: ReadonlySet<string> = new Set(["pure", "test", "box", "load", "make"]);

/** Whether it can neither fail nor be seen, and takes constant time. */
export function isHarmless(instruction: Instruction): boolean {
  if (instruction.op === "runtime")
    return instruction.name === "kind" || instruction.name === "range";
  return HARMLESS.has(instruction.op);
}

/** Whether it has an effect beside its result or its failure, as `!trace` has. */
export function canBeSeen(instruction: Instruction): boolean {
  return instruction.op === "runtime" && instruction.acts === true;
}

export function isSizeOfArray(instruction: Instruction): boolean {
  return instruction.op === "pure" && instruction.name === "arraySize";
}

/** Whether the block only gets an error's values ready and raises it, so that its cost is none. */
export function isDoomed(block: Block): boolean {
  const prepares = (instruction: Instruction): boolean =>
    isHarmless(instruction) ||
    instruction.op === "fail" ||
    (instruction.op === "runtime" && instruction.name === "checked_float");
  return block.diverges && block.statements.every(prepares);
}

/** Whether it surely gives a result: it does not fail, trace, loop or compute lazy cells. */
export function isSure(instruction: Instruction): boolean {
  switch (instruction.op) {
    case "if":
      return instruction.arms.every(isTotal);
    case "call":
      return instruction.target.total;
    case "runtime":
      return instruction.isSure === true || isHarmless(instruction);
    default:
      return instruction.op === "update" || isHarmless(instruction);
  }
}

export function isTotal({ statements, diverges }: Block): boolean {
  return !diverges && statements.every(isSure);
}

/** How many instructions can run on the way to a result. */
export function sizeOf(block: Block): number {
  if (isDoomed(block)) return 0;
  let size = block.statements.length;
  for (const { arms } of block.statements) for (const arm of arms ?? []) size += sizeOf(arm);
  return size;
}

/** As `sizeOf`, without the arms that are unlikely to run. */
export function usualSizeOf(block: Block): number {
  if (isDoomed(block)) return 0;
  let size = block.statements.length;
  for (const each of block.statements) {
    if (each.op !== "if") continue;
    for (const [side, arm] of each.arms.entries())
      if (each.likely !== (side === 1)) size += usualSizeOf(arm);
  }
  return size;
}

/** The function that each call calls, with repeats. */
export function calleesOf(caller: TypedFunction, onlyTail: boolean = false): TypedFunction[] {
  const callees: TypedFunction[] = [];
  eachInstruction(caller.body, (instruction) => {
    if (instruction.op === "call" && (instruction.tail || !onlyTail))
      callees.push(instruction.target);
  });
  return callees;
}

/** The functions that it calls, or makes the thunk of a lazy list. */
export function referencesOf(caller: TypedFunction): TypedFunction[] {
  const reached: TypedFunction[] = [];
  eachInstruction(caller.body, (instruction) => {
    const first = instruction.args[0];
    if (instruction.op === "call") reached.push(instruction.target);
    else if (first?.kind === "thunk") reached.push(first.target);
  });
  return reached;
}

/** The functions that the entry reaches, callees first, grouped where they reach each other. */
export function functionGroups({ entry }: Pick<TypedProgram, "entry">): TypedFunction[][] {
  return stronglyConnected([entry], referencesOf);
}

/** As `functionGroups`, for a run that splits no work. */
export function plainGroups({ entry }: TypedProgram): TypedFunction[][] {
  return stronglyConnected([entry], (each) => referencesOf(each).filter(({ splits }) => !splits));
}

export function functionsOf(program: TypedProgram): TypedFunction[] {
  return functionGroups(program).flat();
}

/**
 * Groups the functions that reach each other by tail calls. Only a tail call within a group must
 * take no stack: any other adds at most one frame for each function.
 */
export function tailGroups(functions: TypedFunction[]): Map<TypedFunction, TypedFunction[]> {
  const groups = stronglyConnected(functions, (caller) => calleesOf(caller, true));
  return new Map(groups.flatMap((group) => group.map((member) => [member, group] as const)));
}

/** A copy with fresh registers, in which `renamed` replaces those that it does not define. */
export function copyBlock(block: Block, renamed: Map<Atom, Atom>, keepTail: boolean): Block {
  const use = (atom: Atom): Atom => renamed.get(atom) ?? atom;
  const define = (old: Register): Register => {
    const fresh = register(old.representation);
    renamed.set(old, fresh);
    return fresh;
  };
  const statements = block.statements.map((instruction): Instruction => {
    const operands = { args: instruction.args.map(use), results: instruction.results.map(define) };
    if (instruction.op === "call") {
      return { ...instruction, ...operands, tail: instruction.tail && keepTail };
    }
    if (instruction.op !== "if") return { ...instruction, ...operands };
    const [yes, no] = instruction.arms.map((arm) => copyBlock(arm, renamed, keepTail));
    return { ...instruction, ...operands, arms: [yes, no] };
  });
  return { statements, results: block.results.map(use), diverges: block.diverges };
}

/** A map whose changes inside one arm of an `if` can be taken back. */
export class ScopedMap<K, V> {
  private readonly entries: Map<K, V> = new Map();
  private readonly undo: [K, V | undefined][] = [];

  get(key: K): V | undefined {
    return this.entries.get(key);
  }

  set(key: K, value: V): void {
    this.undo.push([key, this.entries.get(key)]);
    this.entries.set(key, value);
  }

  /** Runs `visit`, takes its changes back, and gives them. */
  within(visit: () => void): Map<K, V> {
    const mark = this.undo.length;
    const changes = new Map<K, V>();
    try {
      visit();
    } finally {
      for (const [key, before] of this.undo.splice(mark).reverse()) {
        if (!changes.has(key)) changes.set(key, this.entries.get(key) as V);
        if (before === undefined) this.entries.delete(key);
        else this.entries.set(key, before);
      }
    }
    return changes;
  }
}

/** A copy called `NAME.suffix`, with its own registers. `renamed` learns what they stand for. */
export function copyFunction(
  original: TypedFunction,
  suffix: string,
  renamed: Map<Atom, Atom> = new Map(),
): TypedFunction {
  const parameters = original.parameters.map(({ representation }) => register(representation));
  for (const [at, each] of original.parameters.entries()) renamed.set(each, parameters[at]);
  const among = (set: ReadonlySet<Register>): Set<Register> =>
    new Set(parameters.filter((_, at) => set.has(original.parameters[at])));
  const copy: TypedFunction = {
    ...original,
    name: `${original.name}.${suffix}`,
    external: false,
    parameters,
    consumed: among(original.consumed),
    borrowed: among(original.borrowed),
    body: copyBlock(original.body, renamed, true),
  };
  retarget(copy.body, ({ target }) => (target === original ? copy : target));
  return copy;
}

export function retarget(body: Block, targetOf: (call: Call) => TypedFunction): void {
  eachBlock(body, (block) => {
    block.statements = block.statements.map((each) =>
      each.op === "call" ? { ...each, target: targetOf(each) } : each,
    );
  });
}
