// What the assemblers see of a routine and of its program.

import type { Constant, Lambda } from "../../core/resolve/operations.js";
import type { Call, Procedure, Statement } from "../../core/schedule/code.js";
import type { Place } from "../../gg/source.js";
import type { Holder } from "../kernels/data.js";
import type { Met } from "../kernels/numbers.js";
import type { PlanNode } from "../plan/nodes.js";
import type { Callable, Routine, RuntimeValue } from "../runtime/values.js";

/** Gives the evaluator's values for a program's functions and constants. */
export interface Links {
  callableOf(lambda: Lambda): Callable;
  /** The function for which this code of `std/` runs, if there is just one. */
  readonly user: Place | undefined;
  calleeOf(call: Call, caller: Lambda): Callable;
  valueOf(constant: Constant): RuntimeValue;
}

/** A routine of Ginger code, with what its cold tree has met. */
export abstract class ProfiledRoutine implements Routine {
  abstract code: Routine["code"];
  abstract size: number;
  abstract cost: number;
  abstract readonly linker: Links;
  abstract readonly lambda: Lambda;
  abstract readonly procedure: Procedure;
  /** Goes back to its cold tree for a while, to note what it meets by now. */
  abstract cool(): void;
  /** The functions that each call of a value has met so far, or none if they were many. */
  readonly callees: Map<Statement, readonly Callable[]> = new Map();
  /** The types that each primitive on numbers has met. */
  readonly met: Map<Statement, Met> = new Map();
  /** What each primitive with a key has looked into. */
  readonly holders: Map<Statement, Holder> = new Map();
  /** Each `!get` that has met a host's object, and whether it has given only scalars since. */
  readonly fields: Map<PlanNode, boolean> = new Map();
}
