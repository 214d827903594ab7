// What a resolved graph is made of, and so what each backend must implement.
import type { Place } from "../../gg/source.js";
import type { BuiltinName, NamesBy } from "../builtins/builtins.js";
import type { Fault } from "../contract/faults.js";
import type { Kinds } from "../contract/kinds.js";

export type Constant =
  | { readonly kind: "int"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "bool"; readonly value: boolean }
  /** `host` is the value that the host's scope gives this name. */
  | { readonly kind: "name" | "string" | "host"; readonly value: string }
  /** An index into the program's `sites`. It is passed and captured like any value. */
  | { readonly kind: "site"; readonly value: number }
  /** A function that captures nothing. */
  | { readonly kind: "function"; readonly lambda: Lambda }
  | { readonly kind: "unit" | "nil" | "emptySet" | "emptyMap" }
  /** Stands for an edge that this path has not evaluated. Nothing will look at it if it `isUnread`. */
  | { readonly kind: "unset"; readonly isUnread: boolean };

/** Operations that programs cannot name. Their arguments need no checking, but for `_step`'s first. */
export const INTRINSICS = {
  _isEmpty: "whether an opened list has no element",
  _head: "the first element of an opened list; the fault `emptyFirst` if there is none",
  _tail: "the rest of an opened list; the fault `emptyRest` if there is none",
  _defer: "a lazy list: on first use, calls the closure with `()`, which gives a list",
  _isForced: "whether the first cell of a list has been computed",
  _reverseOnto: "(list, tail): relinks a list that nothing else refers to, backwards, before tail",
  _sort: "sorts a computed list that nothing else refers to",
  _sortByKey: "the values of such a list of (key, value) pairs, in the order of the keys",
  _size: "the size of a string, tuple, set, map or array",
  _emptyArray: "(): an array with no element",
  _index: "(c, key): `!at`, with its checks; one operation, so that loops over arrays make no call",
  _at: "(array, key): `!at`",
  _elements: "the list of a tuple's elements, or of the one value that is not a tuple",
  _member: "(set or map, key): its own key that equals key, which is present",
  _last: "the last element of a set or a map that has one",
  _record: "(keys…, values…): a record, whose keys are distinct string constants that fit a shape",
  _ordered: "the map, made to remember the order of the keys to come",
  _arrivals: "the list of a map's entries, in the order that it remembers",
  _step:
    "(c, string, ()): `!lookup`, which for such a key is `!get` with a default or gives `()` for `()`",
  _append: "(string, string): the two as one",
  _join: "(computed list of strings, separator)",
  _repeat: "(string, count): the string so many times over; the count is not negative",
  _intPower: "`!pow` of two ints; the fault `negativePower` for a negative one",
  _exponent: "the e of a normal float ±m × 2^e, where 1 ≤ m < 2",
  _twoTo: "2 to the power of an int from -1022 to 1023, as a float",
  _hasMinus: "whether a float is negative or -0.0",
  _canAdd: "whether the sum of two floats is finite",
  _toTuple: "the tuple of a computed list of two or more elements",
  _fromCodes: "the string of a computed list of Unicode scalar values",
  _isAscii: "whether a string is all ASCII",
  _asciiAt: "(string, index): a code point of a string that is all ASCII",
  _between: "(string, from, to): the part between offsets of `_regexFind`, where -1 is the end",
  _regexLoad:
    "(pattern, names, code, sets, prefix, groups): a tuple that starts with names and groups, which is remembered",
  _regexRecall: "what `_regexLoad` gave for this pattern, or `()` if that is not remembered",
  _param:
    "(index, name, default or ()), all constants: this run's value for that one of `Program.parameters`",
  _extern:
    "(name, signature, argument): calls C. The first two are constants, and each string in the third ends in a NUL",
  _regexFind: "(regex, string, offset): the offsets of the next match's groups, or an empty list",
} as const;

/**
 * A backend checks the kinds of a builtin's arguments, as its declaration gives them. `!add` and
 * `!mul` get two or more arguments, `!cons` two, `!range` three, and `!get` two or three.
 */
export type Primitive = NamesBy<"backend"> | keyof typeof INTRINSICS;

/** The operations that are the same in a resolved graph and in scheduled code. */
export type Operation =
  | { readonly op: "primitive"; readonly name: Primitive }
  | { readonly op: "tuple" }
  /** A function value. The arguments are what it captures. */
  | { readonly op: "closure"; readonly lambda: Lambda }
  /** Checks the arguments against the builtin's declaration, and gives `()`. */
  | { readonly op: "check"; readonly builtin: BuiltinName }
  /** Checks for a seq, and gives it as a list whose first cell is computed. */
  | { readonly op: "open"; readonly builtin: BuiltinName }
  /** Whether the argument has one of `kinds` and, if `size` is given, is a tuple of that size. */
  | { readonly op: "is"; readonly kinds: Kinds; readonly size?: number }
  /** Raises the fault, with the arguments as its values. */
  | { readonly op: "fault"; readonly fault: Fault };

/** One edge of a resolved graph. A node that is reached twice is evaluated once. */
export type Node = {
  readonly args: readonly Node[];
  /** Where its errors point: a constant, or in `std/` a captured one. */
  readonly site?: Node;
  /** For a call in a user's file, where it is written. */
  readonly written?: Place;
} & (
  | Operation
  | { readonly op: "constant"; readonly constant: Constant }
  /** The captures come first, then the argument or its elements. */
  | { readonly op: "parameter"; readonly index: number }
  /** The lambda's captures, then its argument. */
  | { readonly op: "call"; readonly lambda: Lambda }
  /** A value that should be a function, then its argument. */
  | { readonly op: "apply" }
  | { readonly op: "if" }
  /** Evaluates every argument, and gives the last. */
  | { readonly op: "sequence" }
  /** Gives its argument, which must be a tuple of `size`. */
  | { readonly op: "unpack"; readonly size: number }
  /** An element of an `unpack`. */
  | { readonly op: "field"; readonly index: number }
);

/** A graph literal with its outer names turned into parameters. */
export interface Lambda {
  /** For people: in debuggers, profiles and printed code. */
  readonly name: string;
  readonly place?: Place;
  readonly captures: number;
  /** Its one capture is the site of each call, so as a value it is a constant. */
  readonly takesSite?: boolean;
  out: Node;
}
