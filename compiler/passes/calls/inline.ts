// Inlining, ahead of reference counting, so that a cell taken apart in one function can be
// reused in another. LLVM inlines again afterwards.
import type {
  Atom,
  Block,
  Call,
  Instruction,
  TypedFunction,
  TypedProgram,
} from "../../typed/form.js";
import {
  calleesOf,
  chargeTo,
  copyBlock,
  eachInstruction,
  functionGroups,
  functionsOf,
  isSizeOfArray,
  plainGroups,
  sizeOf,
  usualSizeOf,
} from "../../typed/walk.js";

// Sizes are in instructions.
const ALWAYS = 30;
/** In a loop, the passes on loops can then take its tests of bounds out. */
const IF_INDEXING_IN_LOOP = 150;
const IF_CALLED_ONCE = 400;
const MOST_IN_CALLER = 1000;
const MOST_DEPTH = 40;
const MOST_LEVELS = 4;
/** A recursive function is copied into itself for as long as it stays below this. */
const MOST_UNROLLED = 120;

/** Replaces each call for which `bodyFor` gives a body. */
export function inlineCalls(
  caller: TypedFunction,
  bodyFor: (call: Call) => Block | undefined,
): void {
  const renamed = new Map<Atom, Atom>();
  const use = (atom: Atom): Atom => renamed.get(atom) ?? atom;
  const visit = (block: Block, depth: number): void => {
    const statements: Instruction[] = [];
    for (const original of block.statements) {
      const instruction = { ...original, args: original.args.map(use) };
      for (const arm of instruction.arms ?? []) visit(arm, depth + 1);
      const body = instruction.op === "call" && depth < MOST_DEPTH && bodyFor(instruction);
      if (!body) {
        statements.push(instruction);
        continue;
      }
      const { target, args, results, tail } = instruction;
      const copy = copyBlock(
        body,
        new Map(target.parameters.map((each, at) => [each, args[at]])),
        tail,
      );
      statements.push(...chargeTo(instruction, copy).statements);
      if (copy.diverges) {
        Object.assign(block, { results: [], diverges: true });
        break;
      }
      for (const [at, result] of results.entries()) renamed.set(result, copy.results[at]);
    }
    block.statements = statements;
    block.results = block.results.map(use);
  };
  visit(caller.body, 0);
}

export function inline(program: TypedProgram): void {
  // Splitting copies come last, so that they change nothing for the others.
  const groups = [...plainGroups(program), functionsOf(program).filter(({ splits }) => splits)];
  const callCounts = new Map<TypedFunction, number>();
  const count = (caller: TypedFunction): void => {
    if (caller.splits) return;
    for (const callee of calleesOf(caller))
      callCounts.set(callee, (callCounts.get(callee) ?? 0) + 1);
  };
  groups.flat().forEach(count);

  /** The size of each function that is finished and does not call itself. */
  const sizes = new Map<TypedFunction, number>();
  const indexing = new Set<TypedFunction>();
  for (const caller of groups.flatMap((group) => [...group].reverse())) {
    const isLoop = calleesOf(caller, true).includes(caller);
    let room = MOST_IN_CALLER - sizeOf(caller.body);
    const bodyFor = (call: Call): Block | undefined => {
      const size = sizes.get(call.target) ?? Number.POSITIVE_INFINITY;
      if (call.target.splits) return undefined;
      const alone = !caller.splits && callCounts.get(call.target) === 1;
      const isSmall = size <= (alone ? IF_CALLED_ONCE : ALWAYS);
      const indexes = isLoop && indexing.has(call.target);
      if (
        size > room ||
        !(isSmall || (indexes && usualSizeOf(call.target.body) <= IF_INDEXING_IN_LOOP))
      )
        return undefined;
      if (!alone && !caller.splits) count(call.target);
      room -= size;
      return call.target.body;
    };
    // A loop also takes in the calls that it has just gained, such as a pipeline's callbacks.
    for (
      let level = 0, before = -1;
      level < (isLoop ? MOST_LEVELS : 1) && room !== before;
      level++
    ) {
      before = room;
      inlineCalls(caller, bodyFor);
    }
    if (!calleesOf(caller).includes(caller)) sizes.set(caller, sizeOf(caller.body));
    eachInstruction(caller.body, (each) => isSizeOfArray(each) && indexing.add(caller));
  }
}

/** The most calls of `self` that one path through the block waits for. */
function fanOut({ statements }: Block, self: TypedFunction): number {
  let count = 0;
  for (const each of statements) {
    if (each.arms) count += Math.max(...each.arms.map((arm) => fanOut(arm, self)));
    else if (each.op === "call" && each.target === self && !each.tail) count++;
  }
  return count;
}

/**
 * Copies a small recursive function into itself, so that most base cases cost no call. That pays
 * only where the calls form a tree, in which most are base cases.
 */
export function unroll(self: TypedFunction): void {
  if (fanOut(self.body, self) < 2) return;
  const original = copyBlock(self.body, new Map(), true);
  const selfCalls = (onlyTail: boolean): number =>
    calleesOf(self, onlyTail).filter((callee) => callee === self).length;
  for (let round = 0; round < 2 && !original.diverges; round++) {
    const waiting = selfCalls(false) - selfCalls(true);
    if (sizeOf(self.body) + waiting * sizeOf(original) > MOST_UNROLLED) break;
    inlineCalls(self, ({ target, tail }) => (target === self && !tail ? original : undefined));
  }
}

export function unrollRecursion(program: TypedProgram): void {
  for (const self of functionGroups(program).flat()) if (!self.splits) unroll(self);
}
