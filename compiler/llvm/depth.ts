// Counts the stack that waiting calls take, for a target that has no guard below its stack. There
// an overflow is the engine's own error, which a program can neither catch nor report.
//
//   left = gg_stack_left                       The count is restored after the call, so a tail
//   if left - frame < floor: error[limit]      call has nothing to undo. A call that can lead to
//   gg_stack_left = left - frame               no recursion is not counted.
//   call …
//   gg_stack_left = left
import { FAULTS } from "../../core/contract/faults.js";
import type { RuntimeName } from "../runtime-functions.js";
import { FRAME_SIZE } from "../targets.js";
import type { Instruction, TypedFunction } from "../typed/form.js";
import { eachInstruction } from "../typed/walk.js";
import type { Flow } from "./flow.js";
import type { IrValue } from "./ir.js";
import type { Operations } from "./operations.js";

/** The runtime's functions that can compute a lazy cell, and the bytes of their own frames by then. */
// biome-ignore format: one row for each size
const FORCING: Partial<Record<RuntimeName, number>> = {
  open: 128, list_slice: 256,
  compare: 1024, compare_alike: 1024, lookup: 1024, member: 1024, put: 1024, remove: 1024,
  show: 1024, trace: 1024, fail_with: 1024,
  sort: 8192, to_json: 8192,
};

/**
 * A recursion must leave more stack than those that it calls, by this much up to `MOST_RANKS`
 * times. So one that never ends is blamed, and not a short one that each of its levels starts.
 */
const RANK_BYTES = 4096;
const MOST_RANKS = 4;

function runtimeBytes(instruction: Instruction): number | undefined {
  return instruction.op === "runtime" ? FORCING[instruction.name] : undefined;
}

/** Which calls are counted, and how much stack each function must leave. */
export class DepthPlan {
  private readonly groups: Map<TypedFunction, readonly TypedFunction[]> = new Map();
  private readonly forcing: Set<TypedFunction> = new Set();
  /** How many recursions can be under way at once, from a call of the function on. */
  private readonly ranks: Map<TypedFunction, number> = new Map();

  /** `groups` are the functions that reach each other, callees first. */
  constructor(groups: readonly (readonly TypedFunction[])[]) {
    for (const group of groups) {
      for (const member of group) this.groups.set(member, group);
      let [forces, waits, below] = [false, false, 0];
      const visit = (each: Instruction): void => {
        forces ||= runtimeBytes(each) !== undefined;
        if (each.op !== "call") return;
        forces ||= this.forcing.has(each.target);
        waits ||= !each.tail && this.groups.get(each.target) === group;
        below = Math.max(below, this.ranks.get(each.target) ?? 0);
      };
      for (const { body } of group) eachInstruction(body, visit);
      for (const member of group) {
        if (forces) this.forcing.add(member);
        this.ranks.set(member, below + Number(waits));
      }
    }
  }

  /** The bytes that it takes beside the frame of `caller`, or nothing if it is not counted. */
  bytesFor(caller: TypedFunction, instruction: Instruction): number | undefined {
    if (instruction.op !== "call") return runtimeBytes(instruction);
    const { target } = instruction;
    const recurs = this.groups.get(target) === this.groups.get(caller);
    return recurs || this.forcing.has(target) ? 0 : undefined;
  }

  floorOf(caller: TypedFunction): number {
    return RANK_BYTES * Math.min(this.ranks.get(caller) as number, MOST_RANKS);
  }
}

export class Depth {
  private readonly count: IrValue;

  constructor(
    private readonly plan: DepthPlan,
    private readonly flow: Flow,
    private readonly operations: Operations,
  ) {
    this.count = flow.ir.address(flow.ir.words("gg_stack_left", 1, true));
  }

  /** Gives what `emit` gives, which must lower `instruction`. */
  around<T>(caller: TypedFunction, instruction: Instruction, emit: () => T): T {
    const { plan, flow, count } = this;
    const { ir } = flow;
    const bytes = plan.bytesFor(caller, instruction);
    if (bytes === undefined) return emit();
    const before = ir.load("i64", count, 0);
    const [frame] = flow.external(FRAME_SIZE, [], ["i64"], []);
    const left = ir.binary("Sub", ir.binary("Sub", before, frame), ir.word(bytes));
    const fail = (): undefined => {
      const site = ir.word(caller.recursion?.site ?? -1);
      this.operations.inPlace({ op: "fail", fault: FAULTS.tooDeep, args: [], results: [] }, [site]);
      ir.unreachable();
    };
    const isFull = ir.binary("ICmpSLT", left, ir.word(plan.floorOf(caller)));
    flow.choose(isFull, [], fail, () => [], false);
    ir.store("i64", count, 0, left);
    const results = emit();
    ir.store("i64", count, 0, before);
    return results;
  }
}
