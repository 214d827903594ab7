// Scheduled code: a resolved graph with its order of evaluation written out.
import type { Place } from "../../gg/source.js";
import type { Constant, Lambda, Operation } from "../resolve/operations.js";

/** Assigned once. Its `id` is unique in its procedure, and they count from 0. */
export interface Variable {
  readonly kind: "variable";
  readonly id: number;
}

export type Operand = Variable | Constant;

export interface Block {
  readonly statements: Statement[];
  /** The values that it gives to the results of its `if`, or returns. */
  readonly results: Operand[];
}

interface Common {
  readonly args: readonly Operand[];
  readonly results: Variable[];
  /** Where its errors point: a `site` constant, or a variable that holds one. */
  readonly site?: Operand;
  /** It ends its block, and its one result is the procedure's. */
  readonly tail?: boolean;
  /** For a call in a user's file, where it is written. */
  readonly written?: Place;
  /** The graph whose capture of this edge, or of one that needs it, is why it runs here. */
  readonly capturedBy?: Place;
}

/** Runs the first arm if the argument is true, else the second. */
export interface If extends Common {
  readonly op: "if";
  readonly arms: readonly [Block, Block];
}

/** Checks for a tuple of `size` (the fault `unpackSize`), and gives its elements at `indexes`. */
export interface Unpack extends Common {
  readonly op: "unpack";
  readonly size: number;
  readonly indexes: number[];
}

/** The arguments are the parameters of `procedureOf(lambda, spread)`. */
export interface Call extends Common {
  readonly op: "call";
  readonly lambda: Lambda;
  readonly spread: boolean;
}

/** Calls the first argument with the second, or with the tuple of the others if they are several. */
export interface Apply extends Common {
  readonly op: "apply";
}

/** All but `if` and `unpack` have one result. */
export type Statement = (Operation & Common) | If | Unpack | Call | Apply;

export interface Procedure {
  readonly lambda: Lambda;
  /** Whether it takes the elements of its argument, `arityOf(lambda)` of them, one by one. */
  readonly spread: boolean;
  /** The captures, then the argument or its elements. */
  readonly parameters: readonly Variable[];
  /** Blocks nest at most `MAX_BLOCK_DEPTH` deep, so a pass may recurse into them. */
  readonly body: Block;
  readonly variableCount: number;
  /** How many statements and operands it has, in all blocks. */
  readonly size: number;
}

export const MAX_BLOCK_DEPTH = 300;
