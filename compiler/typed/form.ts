// The typed form: first-order functions over machine values. Every pass rewrites it in place.
import type { Extern } from "../../core/contract/externs.js";
import type { Fault } from "../../core/contract/faults.js";
import type { Kinds } from "../../core/contract/kinds.js";
import type { UsersEdge } from "../../core/contract/profile.js";
import type { Place } from "../../gg/source.js";
import { IMMEDIATES, type Packing, type Tag } from "../layout.js";
import type { FloatOperation, RuntimeName } from "../runtime-functions.js";

/**
 * `word`, `number`, `value` and `cell` are all tagged words. They are never, rarely, perhaps and
 * always a pointer to a counted cell.
 */
export type Representation = "int" | "float" | "bool" | "word" | "number" | "value" | "cell";

/** Assigned once. */
export interface Register {
  readonly kind: "variable";
  readonly representation: Representation;
}

/** A cell in the executable's data. */
export type StaticCell =
  | { readonly kind: "cell"; readonly tag: Tag; readonly fields: readonly Atom[] }
  | { readonly kind: "string"; readonly value: string };

export type Atom =
  | Register
  | StaticCell
  | { readonly kind: "int" | "word"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "bool"; readonly value: boolean }
  /** The address of a thunk, tagged as an int. */
  | { readonly kind: "thunk"; readonly target: TypedFunction };

/** Operations that cannot fail and have no effect. Those on words only borrow them. */
export type PureOperation =
  | FloatOperation
  | ("add" | "sub" | "mul" | "sdiv" | "srem" | "udiv" | "and" | "or" | "xor" | "shl" | "lshr")
  | ("eq" | "lt" | "le" | "below" | "not" | "select" | "copy" | "boolToInt")
  | ("fneg" | "isFinite" | "fabs" | "feq" | "flt" | "fle" | "intToFloat" | "floatToInt")
  | ("floatToBits" | "bitsToFloat")
  | ("isSmallInt" | "isLazy" | "unboxInt" | "unboxFloat" | "boxBool" | "cellSize")
  | ("stringWord" | "arraySize" | "arrayPacking" | "intAt" | "floatAt" | "boolAt");

/**
 * Each takes over an array and gives one. `unshare` makes it unique, and `reserve` also makes room
 * for one more. `set` (index, element) and `append` (element) need those done. `widen` makes it hold
 * tagged words. `setInRow` (index, index, element) is `set` on one of its rows, which it unshares itself.
 */
export type ArrayUpdate = "unshare" | "reserve" | "set" | "setInRow" | "append" | "widen";

export interface Block {
  statements: Instruction[];
  results: Atom[];
  /** Its last instruction never finishes, and it has no results. */
  diverges: boolean;
}

/** What inference says of a value. specialise/type.ts has the meaning of the parts. */
export interface DeclaredType {
  readonly kinds: Kinds;
  readonly deep: Kinds;
  readonly fields?: readonly DeclaredType[];
  readonly element?: DeclaredType;
  readonly record?: { readonly keys: readonly string[]; readonly fields: readonly DeclaredType[] };
}

export type TypedOperation =
  | { readonly op: "pure"; readonly name: PureOperation }
  /** Takes a site first, and fails unless the result is finite. */
  | { readonly op: "checked"; readonly name: FloatOperation }
  /** Whether a word that has one of the `possible` kinds has one of `kinds`, and `size` if given. */
  | { readonly op: "test"; readonly kinds: Kinds; readonly possible: Kinds; readonly size?: number }
  /** An int or a float as a word. */
  | { readonly op: "box" }
  /** Borrows a field. `fields` describes the whole cell, if its size is known. */
  | { readonly op: "load"; readonly fields?: readonly Representation[] }
  /** Takes over its fields. With `reuses`, a last argument is a spare cell, or zero. */
  | { readonly op: "make"; readonly tag: Tag; readonly reuses?: boolean }
  /** Takes over its second argument, into the field whose address is the first. */
  | { readonly op: "store" }
  | { readonly op: "update"; readonly name: ArrayUpdate; readonly packing: Packing }
  /**
   * `gives` is the type that the code after it relies on, which `--verify` holds the result to.
   * It `acts` if it is part of a builtin with an effect, and so must run once and in its turn.
   * It `isSure` if its arguments' types show that it gives a result and does nothing else.
   */
  | {
      readonly op: "runtime";
      readonly name: RuntimeName;
      readonly gives?: DeclaredType;
      readonly acts?: boolean;
      readonly isSure?: boolean;
    }
  /** Calls C. It only borrows its arguments. */
  | { readonly op: "extern"; readonly extern: Extern }
  | { readonly op: "call"; readonly target: TypedFunction; readonly tail: boolean }
  | { readonly op: "if"; readonly arms: readonly [Block, Block]; readonly likely?: boolean }
  /** Takes a site and the fault's values. */
  | { readonly op: "fail"; readonly fault: Fault }
  /** `isNumber` says that the word has been found to hold one, and so is rarely a cell. */
  | { readonly op: "retain" | "drop"; readonly isNumber?: boolean }
  /**
   * Drops a cell, and takes over the fields at `kept`, which are the other arguments. If it has a
   * result, a unique cell is not freed but given as a spare.
   */
  | {
      readonly op: "release";
      readonly fields: readonly Representation[];
      readonly kept: readonly number[];
    }
  /** Frees a spare cell that found no use. */
  | { readonly op: "discard"; readonly size: number };

export type Instruction = TypedOperation & {
  readonly args: readonly Atom[];
  readonly results: readonly Register[];
  readonly arms?: readonly [Block, Block];
  /**
   * What `--profile` charges it to: in `std/` the `caller`'s edge, and without one that of the
   * instruction before. No pass may decide anything by it.
   */
  edge?: UsersEdge | "caller";
};

export type Call = Instruction & { op: "call" };

/** Functions that reach each other, and so can fill the stack. */
export interface Recursion {
  /** Its position among the program's `recursions`. */
  readonly index: number;
  /** The user's function to blame if they do. */
  readonly place: Place | undefined;
  /** That place as a site, numbered after the program's own; or -1. */
  readonly site: number;
}

export interface TypedFunction {
  readonly name: string;
  /** Of its graph literal, unless that is in `std/`. */
  readonly place?: Place;
  recursion?: Recursion;
  /** What was inferred of its Ginger arguments and result, for people. */
  signature: string;
  parameters: Register[];
  results: Representation[];
  body: Block;
  /** The runtime calls it, with one owned word and for one. */
  readonly external: boolean;
  /** Set if only a run that splits its work calls it: see compiler/split/. */
  readonly splits?: boolean;
  /** Set for a loop that stands for a recursion: see compiler/passes/calls/accumulate.ts. */
  readonly accumulates?: boolean;
  /** Set for a loop that runs only where a guess has failed, and is not worth further copies. */
  isRare?: boolean;
  /** Whether it is known to give a result and do nothing else. */
  total: boolean;
  /** Parameters that must be let go of as early as can be, such as any that may hold a lazy list. */
  consumed: Set<Register>;
  /** Parameters that the caller keeps alive. */
  borrowed: Set<Register>;
}

export interface TypedProgram {
  readonly entry: TypedFunction;
  /** The spelling of each name, by number. */
  readonly names: readonly string[];
  /** Each comes after those that it calls. */
  readonly recursions: readonly Recursion[];
}

export function register(representation: Representation): Register {
  return { kind: "variable", representation };
}

export function representationOf(atom: Atom): Representation {
  if (atom.kind === "variable") return atom.representation;
  if (atom.kind === "thunk") return "word";
  return atom.kind === "string" ? "cell" : atom.kind;
}

export function isCounted(representation: Representation): boolean {
  return representation === "number" || representation === "value" || representation === "cell";
}

/** Whether it may point to a cell that can be updated, or that holds one. */
export function isReference(atom: Atom): atom is Register {
  return (
    atom.kind === "variable" && (atom.representation === "cell" || atom.representation === "value")
  );
}

export function isCountedRegister(atom: Atom): atom is Register {
  return atom.kind === "variable" && isCounted(atom.representation);
}

export function intAtom(value: bigint | number): Atom {
  return { kind: "int", value: BigInt(value) };
}

export function wordAtom(value: bigint | number): Atom {
  return { kind: "word", value: BigInt(value) };
}

export function boolAtom(value: boolean): Atom {
  return { kind: "bool", value };
}

export function emptyBlock(): Block {
  return { statements: [], results: [], diverges: false };
}

/** The placeholder for a cell. It is a real one, so that it can be counted like any other. */
export const NO_CELL: Atom = { kind: "string", value: "" };

/** Some value of the representation, for a register that will not be looked at. */
export function placeholderFor(representation: Representation): Atom {
  switch (representation) {
    case "int":
      return intAtom(0);
    case "float":
      return { kind: "float", value: 0 };
    case "bool":
      return boolAtom(false);
    case "cell":
      return NO_CELL;
    default:
      return wordAtom(IMMEDIATES.UNIT);
  }
}
