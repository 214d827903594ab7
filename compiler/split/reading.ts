// Finds the values that a function, with all that it calls, only reads. It may load their parts, test
// them and pass them on. It may not keep, change or return any of them, but for numbers, which it can copy.
import { LIST } from "../../core/contract/kinds.js";
import type { RuntimeName } from "../runtime-functions.js";
import {
  type Atom,
  type Block,
  type Instruction,
  isCounted,
  isReference,
  NO_CELL,
  type PureOperation,
  type Register,
  type Representation,
  representationOf,
  type TypedFunction,
} from "../typed/form.js";
import { eachBlock, isDoomed } from "../typed/walk.js";

/** These read no count, and nothing that the owner may write meanwhile, as it does a lazy cell's tag. */
// biome-ignore format: one row for each family
const READING_OPERATIONS: ReadonlySet<PureOperation> = new Set<PureOperation>([
  "eq", "lt", "le", "below", "and", "or", "xor", "copy", "isSmallInt", "unboxInt", "unboxFloat",
  "cellSize", "arraySize", "arrayPacking", "intAt", "floatAt", "boolAt", "stringWord",
]);

/** The same holds for these. `array_narrowest` does write, but atomically and what any thread would. */
// biome-ignore format: one row for each family
const READING_FUNCTIONS: ReadonlySet<RuntimeName> = new Set<RuntimeName>([
  "arithmetic", "array_narrowest",
  "size", "compare_strings", "is_ascii", "ascii_at", "index_of", "to_codes",
]);

export function isRuntime(instruction: Instruction | undefined, name: RuntimeName): boolean {
  return instruction?.op === "runtime" && instruction.name === name;
}

export function isNumberAt(instruction: Instruction): boolean {
  return isRuntime(instruction, "array_at") && instruction.results[0].representation === "number";
}

function reads(instruction: Instruction): boolean {
  switch (instruction.op) {
    case "load":
      return true;
    case "test":
      return !(instruction.possible & LIST);
    case "pure":
      // Each thread has its constants at an address of its own.
      return (
        READING_OPERATIONS.has(instruction.name) &&
        instruction.args.every(({ kind }) => kind !== "cell" && kind !== "string")
      );
    case "runtime":
      return READING_FUNCTIONS.has(instruction.name) || isNumberAt(instruction);
    default:
      return false;
  }
}

/** The instructions by which a task gets its arguments, in order. */
export function receiptsOf({ body }: TypedFunction): Instruction[] {
  const end = body.statements.findIndex((each) => isRuntime(each, "end_arguments"));
  return body.statements
    .slice(0, end)
    .filter((each) => isRuntime(each, "receive") || isRuntime(each, "receive_lent"));
}

/** For each `hold`, where its value arrives. */
export function receiversIn(
  body: Block,
): Map<Instruction, { task: TypedFunction; receipt: Instruction }> {
  const receivers = new Map<Instruction, { task: TypedFunction; receipt: Instruction }>();
  eachBlock(body, ({ statements }) => {
    const holds: Instruction[] = [];
    for (const each of statements) {
      const [first] = each.args;
      if (isRuntime(each, "hold")) holds.push(each);
      if (!isRuntime(each, "offer") || first.kind !== "thunk") continue;
      const receipts = receiptsOf(first.target);
      for (const [at, hold] of holds.splice(0).entries())
        receivers.set(hold, { task: first.target, receipt: receipts[at] });
    }
  });
  return receivers;
}

/** What one function does with some values. */
interface Uses {
  /** Those values, and their parts. */
  readonly lent: Set<Atom>;
  /** The arguments of an instruction, or the results of a block, that are numbers and need a copy. */
  readonly copied: Map<Instruction | Block, Set<number>>;
  /** For each call or `hold` that passes some of them on, the function or task and their registers there. */
  readonly passed: Map<Instruction, [TypedFunction, ...Register[]]>;
  isOnlyRead: boolean;
}

export function usesOf(self: TypedFunction, roots: readonly Register[]): Uses {
  const uses: Uses = {
    lent: new Set(roots),
    copied: new Map(),
    passed: new Map(),
    isOnlyRead: true,
  };
  const { lent, copied, passed } = uses;
  const receivers = receiversIn(self.body);

  const keep = (user: Instruction | Block, at: number, ...as: Representation[]): void => {
    if (as.includes("number")) copied.set(user, (copied.get(user) ?? new Set<number>()).add(at));
    else uses.isOnlyRead = false;
  };
  const receiverOf = (each: Instruction, at: number): [TypedFunction, Register] | undefined => {
    if (each.op === "call") return [each.target, each.target.parameters[at]];
    const receiver = receivers.get(each);
    return receiver && [receiver.task, receiver.receipt.results[0]];
  };
  const straight = (each: Instruction): void => {
    for (const [at, arg] of each.args.entries()) {
      if (!lent.has(arg) || reads(each)) continue;
      const [receiver, own] = [receiverOf(each, at), representationOf(arg)];
      if (receiver && own !== "number" && isReference(receiver[1]))
        passed.set(each, [...(passed.get(each) ?? [receiver[0]]), receiver[1]]);
      else keep(each, at, own, receiver?.[1].representation ?? own);
    }
    if (each.op === "load" && lent.has(each.args[0]) && isCounted(each.results[0].representation))
      lent.add(each.results[0]);
  };
  /** A result stays lent unless another arm gives one that must be counted. */
  const merge = (arms: readonly Block[], results: readonly Register[]): void => {
    const open = arms.filter(({ diverges }) => !diverges);
    for (const [at, result] of results.entries()) {
      const isOwn = (given: Atom): boolean =>
        given !== NO_CELL && isCounted(representationOf(given));
      const lending = open.filter((arm) => lent.has(arm.results[at]));
      const isMixed = open.some((arm) => !lending.includes(arm) && isOwn(arm.results[at]));
      if (lending.length > 0 && !isMixed && isReference(result)) lent.add(result);
      else for (const arm of lending) give(arm, at, result.representation);
    }
  };
  const give = (block: Block, at: number, as: Representation): void =>
    keep(block, at, as, representationOf(block.results[at]));
  const visit = (block: Block): void => {
    if (isDoomed(block)) return;
    for (const each of block.statements) {
      each.arms?.forEach(visit);
      if (each.arms) merge(each.arms, each.results);
      else straight(each);
    }
  };
  visit(self.body);
  for (const [at, each] of self.body.results.entries())
    if (lent.has(each)) give(self.body, at, self.results[at]);
  return uses;
}

/** Whether `value` is only read, by `self` and by all that it is passed to. */
export function onlyReads(self: TypedFunction, value: Register): boolean {
  const reached: [TypedFunction, ...Register[]][] = [[self, value]];
  for (const [user, ...roots] of reached) {
    const { isOnlyRead, passed } = usesOf(user, roots);
    if (!isOnlyRead) return false;
    for (const entry of passed.values()) {
      const isSame = (other: typeof entry): boolean =>
        other.length === entry.length && other.every((each, at) => each === entry[at]);
      if (!reached.some(isSame)) reached.push(entry);
    }
  }
  return true;
}
