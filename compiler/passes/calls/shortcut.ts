// Half of the nodes of a tree are leaves. Where a large function recurses over tagged tuples, as an
// interpreter does, each of its calls first tries the cases that need no further call, in place.
import {
  type Atom,
  type Block,
  type Instruction,
  register,
  type TypedFunction,
  type TypedProgram,
} from "../../typed/form.js";
import {
  calleesOf,
  copyBlock,
  functionGroups,
  isDoomed,
  isHarmless,
  sizeOf,
} from "../../typed/walk.js";
import { instructionsOf } from "../loops/loops.js";
import { pruneBlock } from "../prune.js";
import { inlineCalls } from "./inline.js";

// Sizes are in instructions.
const LARGEST_SHORTCUT = 48;
const MOST_GROWTH = 900;
/** `unroll` serves the functions that call themselves in fewer places. */
const FEWEST_CALLS = 4;

/** The body of `self` with only its base cases, and a call of it for the rest. */
function shortcutOf(self: TypedFunction, recursion: ReadonlySet<TypedFunction>): Block | undefined {
  const recurses = (each: Instruction): boolean => each.op === "call" && recursion.has(each.target);
  const inFull = (): Block => {
    const results = self.results.map(register);
    const call: Instruction = {
      op: "call",
      target: self,
      tail: false,
      args: self.parameters,
      results,
    };
    return { statements: [call], results, diverges: false };
  };
  // The call runs these again.
  const isRepeatable = (each: Instruction): boolean =>
    each.arms?.every((arm) => isDoomed(arm) || arm.statements.every(isRepeatable)) ??
    isHarmless(each);
  let room = LARGEST_SHORTCUT;
  const trim = (block: Block): Block | undefined => {
    const { statements, results } = block;
    if (!instructionsOf(block).some(recurses)) {
      if (block.diverges || sizeOf(block) > room) return undefined;
      room -= sizeOf(block);
      return block;
    }
    const [last, before] = [statements[statements.length - 1], statements.slice(0, -1)];
    const givesResults =
      results.length === last.results.length &&
      results.every((each: Atom, at) => each === last.results[at]);
    if (last.op !== "if" || block.diverges || !givesResults || !before.every(isRepeatable))
      return undefined;
    const [yes, no] = last.arms.map(trim);
    if (!yes && !no) return undefined;
    return {
      ...block,
      statements: [...before, { ...last, arms: [yes ?? inFull(), no ?? inFull()] }],
    };
  };
  const body = trim(copyBlock(self.body, new Map(), false));
  if (!body) return undefined;
  pruneBlock(body, new Set());
  const dispatches = instructionsOf(body).some(
    (each) => each.op === "test" && each.size !== undefined,
  );
  return dispatches && sizeOf(body) <= LARGEST_SHORTCUT ? body : undefined;
}

export function shortcut(program: TypedProgram): void {
  for (const group of functionGroups(program)) {
    const recursion = new Set(group);
    const waiting = (self: TypedFunction): number =>
      calleesOf(self).filter((each) => recursion.has(each)).length -
      calleesOf(self, true).filter((each) => recursion.has(each)).length;
    const shortcuts = new Map(
      group
        .filter((self) => waiting(self) >= FEWEST_CALLS)
        .map((self) => [self, shortcutOf(self, recursion)]),
    );
    if (![...shortcuts.values()].some(Boolean)) continue;
    for (const caller of group) {
      let room = MOST_GROWTH;
      inlineCalls(caller, ({ target, tail }) => {
        const body = tail ? undefined : shortcuts.get(target);
        room -= body ? sizeOf(body) : 0;
        return room >= 0 ? body : undefined;
      });
    }
  }
}
