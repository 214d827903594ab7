// How the evaluator holds each kind of value.
import {
  ARRAY,
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  type Kinds,
  LIST,
  type MAP,
  NAME,
  type SET,
  STRING,
  TUPLE,
  UNIT,
  UNSET,
} from "../../core/contract/kinds.js";
import type { Origin } from "../../core/contract/wording.js";
import type { Place } from "../../gg/source.js";
import type { Shape } from "./maps/shapes.js";
import type { Version } from "./maps/versions.js";
import type { Path } from "./path.js";

/**
 * A `number` is an int if it is a safe integer (never -0), and else a float, so that neither
 * needs a box in the common case. A `bigint` is an int beyond the safe range. `null` is `()`,
 * an array is a tuple, and a `string` holds no surrogate.
 */
export type RuntimeValue =
  | number
  | bigint
  | WholeFloat
  | boolean
  | string
  | BoxedString
  | InternedName
  | null
  | RuntimeValue[]
  | List
  | Keyed
  | ArrayVersion
  | Closure
  | Site;

export type Int = number | bigint;
export type Float = number | WholeFloat;
export type Text = string | BoxedString;

/** A float that would pass for an int as a plain number: `3.0`, `-0.0`. */
export class WholeFloat {
  declare readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** A string that a JavaScript string cannot stand for alone: a wide one, or a rope. */
export abstract class BoxedString {
  abstract readonly text: string;
  /** In code points. */
  abstract readonly size: number;
}

/** A string with code points beyond U+FFFF, whose positions are not those of JavaScript. */
export class WideString extends BoxedString {
  constructor(
    readonly text: string,
    /** In code points. */
    readonly size: number,
    /** Where each code point starts, plus `offsets[0]`. Slices share their string's table. */
    public offsets?: Uint32Array,
  ) {
    super();
  }
}

/** A name. There is one object for each spelling, so names compare by identity. */
export class InternedName {
  private static readonly known: Map<string, WeakRef<InternedName>> = new Map();
  private static readonly forgotten: FinalizationRegistry<string> = new FinalizationRegistry(
    (text) => {
      if (!InternedName.known.get(text)?.deref()) InternedName.known.delete(text);
    },
  );

  private constructor(readonly text: string) {}

  static of(text: string): InternedName {
    let name = InternedName.known.get(text)?.deref();
    if (!name) {
      name = new InternedName(text);
      InternedName.known.set(text, new WeakRef(name));
      InternedName.forgotten.register(name, text);
    }
    return name;
  }
}

/** Computes a lazy cell without running Ginger code. */
export abstract class Producer {
  /** Whether an error message may run it: it has no effect and cannot fail. */
  abstract get harmless(): boolean;
  /** Gives `cell` computed, or an equal one. */
  abstract fill(cell: List): List;
}

/**
 * A cell. `tail` is `null` in an empty list. It is `undefined` in a cell that is still lazy,
 * whose `head` is then what computes it: see `force`.
 */
export class List {
  declare head: RuntimeValue;
  declare tail: List | null | undefined;

  constructor(head: RuntimeValue, tail: List | null | undefined) {
    this.head = head;
    this.tail = tail;
  }
}

export const NIL: List = new List(null, null);

export function lazyList(thunk: Producer | Closure): List {
  return new List(thunk as RuntimeValue, undefined);
}

/** Gives a lazy cell its contents. */
export function computed(cell: List, head: RuntimeValue, tail: List["tail"]): List {
  cell.head = head;
  cell.tail = tail;
  return cell;
}

export function listOf(elements: readonly RuntimeValue[]): List {
  let list = NIL;
  for (let at = elements.length - 1; at >= 0; at--) list = new List(elements[at], list);
  return list;
}

export interface TreeNode {
  readonly key: RuntimeValue;
  readonly value: RuntimeValue;
  readonly left: Tree;
  readonly right: Tree;
  readonly size: number;
  /** The start of a string key, as a number that is in the same order. */
  readonly prefix: number;
  /** When the key came, in a map that remembers that. Keys with 0 come first, ascending. */
  readonly rank: number;
}

export type Tree = TreeNode | null;

/** A host's collection, converted only as far as the program looks. */
export interface TreeSource {
  /** Where it is, if it is a plain object. */
  readonly path: Path | undefined;
  /** For a map, it also sets the `order`. */
  load(keyed: Keyed): Tree;
  /** One entry of a map with string keys, without loading the others. */
  readonly lookup: ((key: string) => RuntimeValue | undefined) | undefined;
  /** Keys like `key`, which is absent, found within `steps` and without reading a value. */
  readonly keysNear: ((key: RuntimeValue, steps: number) => RuntimeValue[]) | undefined;
}

/** Shared by the maps that come from one another: each use by key earns one credit. */
export interface Demand {
  credit: number;
}

/** A set, whose values are all `()`, or a map. */
export class Keyed {
  declare readonly kind: typeof SET | typeof MAP;
  declare loaded: Tree;
  declare source: TreeSource | undefined;
  /** The order that a map remembers. It is a record's shape, or else the rank of the next new key. */
  declare order: Shape | number | undefined;
  /** The values of a record, whose `order` is a shape. Its tree is made only if it is asked for. */
  declare row: readonly RuntimeValue[] | undefined;
  /** Its place among those that share a hash table. Its tree is made only if it is asked for. */
  declare version: Version | undefined;
  declare demand: Demand | undefined;

  constructor(kind: typeof SET | typeof MAP, tree: Tree, source?: TreeSource) {
    this.kind = kind;
    this.loaded = tree;
    this.source = source;
    this.order = undefined;
    this.row = undefined;
    this.version = undefined;
    this.demand = undefined;
  }

  /** A map that is listed, and then has each key read and written, is better off as a tree. */
  noteOrderedUse(size: number): void {
    if (this.demand) this.demand.credit = Math.min(this.demand.credit, -2 * size);
  }

  /** For any use but by key. */
  get tree(): Tree {
    const tree = this.load();
    if (tree) this.noteOrderedUse(tree.size);
    return tree;
  }

  load(): Tree {
    if (this.source) {
      this.loaded = this.source.load(this);
      this.source = undefined;
    } else if (this.row) {
      this.loaded ??= (this.order as Shape).treeOf(this.row);
    } else if (this.version) {
      this.loaded = this.version.load();
    }
    return this.loaded;
  }
}

/**
 * A Ginger array. Of the versions that updates have made of one, a single one holds the `items`.
 * Each other is `next`, but with `value` at `index`: see arrays.ts.
 */
export class ArrayVersion {
  declare readonly size: number;
  declare items: RuntimeValue[] | null;
  declare next: ArrayVersion | null;
  /** In the version that holds the items: the work that has been done on them since their copy. */
  declare index: number;
  declare value: RuntimeValue;
  /** Its elements with no boxes, or else how often a kernel has read a float from it. */
  declare floats: Float64Array | number;

  constructor(items: RuntimeValue[], size: number = items.length, work: number = 0) {
    this.size = size;
    this.items = items;
    this.next = null;
    this.index = work;
    this.value = null;
    this.floats = 0;
  }
}

/** The variables of one call. A slot is `undefined` only while its value's call is unwinding. */
export type Frame = (RuntimeValue | undefined)[];

/** Gives the call's result, or `undefined` while the JavaScript stack unwinds: see `drive`. */
export type Code = (frame: Frame) => RuntimeValue | undefined;

export interface Routine {
  code: Code;
  /** How many slots its frame needs. */
  size: number;
  /** The steps that one call pays. */
  cost: number;
}

/** The code of a function. Its frame starts with the captures, or else the caller's site. */
export interface Callable {
  readonly takesSite: boolean;
  readonly captures: number;
  readonly whole: Routine;
  /** Takes the elements of a tuple of `arity` one by one. */
  readonly spread: Routine;
  readonly arity: number;
}

export class Closure {
  declare readonly callable: Callable;
  declare readonly captures: readonly RuntimeValue[];

  constructor(callable: Callable, captures: readonly RuntimeValue[]) {
    this.callable = callable;
    this.captures = captures;
  }
}

/** Where an error points. Code in `std/` is handed its caller's, like any other value. */
export class Site {
  constructor(
    readonly origin: Origin | undefined,
    readonly hintFor?: (name: string) => string | undefined,
    /** The graph whose captures are why the edge is evaluated. */
    readonly capturedBy?: Place,
  ) {}

  get place(): Place | undefined {
    return this.origin?.place;
  }
}

/** Stands in for a shared edge that this path has not evaluated. No program can see it. */
export const NOT_EVALUATED: Site = new Site(undefined);

/** What the body of a loop gives when it has put the next round's arguments in its frame. */
export const NEXT_ROUND: Site = new Site(undefined);

export function kindOf(value: RuntimeValue): Kinds {
  if (typeof value === "number") return Number.isSafeInteger(value) ? INT : FLOAT;
  if (typeof value === "string") return STRING;
  if (typeof value === "boolean") return BOOL;
  if (typeof value === "bigint") return INT;
  if (value === null) return UNIT;
  if (Array.isArray(value)) return TUPLE;
  if (value instanceof Keyed) return value.kind;
  if (value instanceof List) return LIST;
  if (value instanceof ArrayVersion) return ARRAY;
  if (value instanceof InternedName) return NAME;
  if (value instanceof Closure) return FUNCTION;
  if (value instanceof WholeFloat) return FLOAT;
  return value instanceof BoxedString ? STRING : UNSET;
}

/** The place of its kind in `KIND_NAMES`. */
export function kindIndex(value: RuntimeValue): number {
  return 31 - Math.clz32(kindOf(value));
}

export function isTrue(value: RuntimeValue): boolean {
  if (value === true) return true;
  if (value === false || value === null) return false;
  if (typeof value === "number") return value !== 0;
  return !(value instanceof WholeFloat && value.value === 0);
}

/** The tuple of `elements`, where none is `()` and one is itself. */
export function tupleOf(elements: RuntimeValue[]): RuntimeValue {
  return elements.length > 1 ? elements : (elements.at(0) ?? null);
}
