// Lists that the evaluator makes itself, and a cursor over any value's elements.

import { FAULTS } from "../../core/contract/faults.js";
import { MAP } from "../../core/contract/kinds.js";
import { itemsOf } from "./arrays.js";
import { pay } from "./control/budget.js";
import { fail } from "./control/failure.js";
import { forceNow } from "./control/force.js";
import { pairOf } from "./tuples.js";
import {
  ArrayVersion,
  computed,
  type Int,
  type Keyed,
  List,
  lazyList,
  listOf,
  NIL,
  Producer,
  type RuntimeValue,
  type Tree,
  type TreeNode,
} from "./values.js";

/** Makes the cells of a range or a collection, with no code but the evaluator's. */
export abstract class Walk extends Producer {
  get harmless(): boolean {
    return true;
  }
}

/** How many cells of a range are made at once. */
const BATCH = 32;

/**
 * A batch is not linked to the one before it, but made again if it is needed again. The engine
 * frees no young cell that a dead old one leads to, which makes walking a linked stream slow.
 */
class Range extends Walk {
  declare private readonly from: Int;
  declare private readonly to: Int;
  declare private readonly stride: Int;

  constructor(from: Int, to: Int, stride: Int) {
    super();
    this.from = from;
    this.to = to;
    this.stride = stride;
  }

  fill(cell: List): List {
    const { from, to, stride } = this;
    if (isSmall(from) && isSmall(to) && isSmall(stride)) return smallRange(cell, from, to, stride);
    const start = new List(null, null);
    let last = start;
    let next: Int = from;
    for (let count = 0; count < BATCH; count++) {
      if (stride > 0 ? next >= to : next <= to) {
        pay(count);
        last.tail = NIL;
        const { head, tail } = start.tail as List;
        return computed(cell, head, tail);
      }
      last = last.tail = new List(next, null);
      next = unwrappedSum(next, stride);
    }
    pay(BATCH);
    last.tail = lazyList(new Range(next, to, stride));
    return start.tail as List;
  }
}

function isSmall(value: Int): value is number {
  return typeof value === "number" && (value << 2) >> 2 === value;
}

/** The usual batch. Made from its end, it needs no cell to be changed. */
function smallRange(cell: List, from: number, to: number, stride: number): List {
  const count = Math.max(0, Math.min(Math.ceil((to - from) / stride) | 0, BATCH)) | 0;
  pay(count);
  let next = (from + Math.imul(count, stride)) | 0;
  let list = count < BATCH ? NIL : lazyList(new Range(next, to, stride));
  while (next !== from) {
    next = (next - stride) | 0;
    list = new List(next, list);
  }
  return count < BATCH ? computed(cell, list.head, list.tail) : list;
}

/** A value past the ints is past the end of any range too. */
function unwrappedSum(a: Int, b: Int): Int {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  const sum = BigInt(a) + BigInt(b);
  return Number.isSafeInteger(Number(sum)) ? Number(sum) : sum;
}

export function range(from: Int, to: Int, stride: Int): List {
  return stride === 0 ? fail(FAULTS.zeroStep) : lazyList(new Range(from, to, stride));
}

class TreeWalk extends Walk {
  /** The nodes whose own entry and right side are still to come. */
  private readonly path: TreeNode[] = [];

  constructor(
    tree: Tree,
    private readonly pairs: boolean,
  ) {
    super();
    this.descend(tree);
  }

  fill(cell: List): List {
    pay(1);
    const node = this.path.pop() as TreeNode;
    this.descend(node.right);
    const rest = this.path.length > 0 ? lazyList(this) : NIL;
    return computed(cell, this.pairs ? pairOf(node.key, node.value) : node.key, rest);
  }

  private descend(tree: Tree): void {
    for (let node = tree; node; node = node.left) this.path.push(node);
  }
}

/** Of an array or a hash table. Like a range, it makes a batch again if that is needed again. */
class IndexWalk extends Walk {
  constructor(
    private readonly size: number,
    private readonly elementAt: (index: number) => RuntimeValue,
    private readonly from: number,
  ) {
    super();
  }

  fill(): List {
    const { size, elementAt, from } = this;
    const end = Math.min(from + BATCH, size);
    pay(end - from);
    let list = end < size ? lazyList(new IndexWalk(size, elementAt, end)) : NIL;
    for (let at = end - 1; at >= from; at--) list = new List(elementAt(at), list);
    return list;
  }
}

/** Computes no cell after the last one that it gives. */
export function sliceList(list: List, from: Int, to: Int): List {
  const elements: RuntimeValue[] = [];
  const cursor = new Cursor(list);
  while (from < to && cursor.count < to) {
    const element = cursor.next();
    if (element === undefined) break;
    if (cursor.count > from) elements.push(element);
  }
  return listOf(elements);
}

/** The elements of a set or an array, or the entries of a map, with the first cell computed. */
export function entriesOf(keyed: Keyed | ArrayVersion): List {
  if (keyed instanceof ArrayVersion)
    return new IndexWalk(keyed.size, (at) => itemsOf(keyed)[at], 0).fill();
  const { version, loaded, kind } = keyed;
  if (!loaded && version?.hold(false)) {
    const { keys, values } = version.table;
    const slots = version.table.ascending();
    const entryAt = (at: number): RuntimeValue =>
      kind === MAP ? pairOf(keys[slots[at]], values[slots[at]] as RuntimeValue) : keys[slots[at]];
    keyed.noteOrderedUse(slots.length);
    return new IndexWalk(slots.length, entryAt, 0).fill();
  }
  const { tree } = keyed;
  return tree ? forceNow(lazyList(new TreeWalk(tree, kind === MAP))) : NIL;
}

export function reverseOnto(list: List, tail: List): List {
  let done = tail;
  for (let cell = list; cell.tail; ) {
    const next: List = cell.tail;
    cell.tail = done;
    done = cell;
    cell = next;
  }
  return done;
}

/** The elements of a list that is computed to its end. */
export function arrayOf(list: List): RuntimeValue[] {
  const elements: RuntimeValue[] = [];
  for (let cell = list; cell.tail; cell = cell.tail) elements.push(cell.head);
  return elements;
}

/** Walks a tuple, list, set, map or array, and pays for each element. */
export class Cursor {
  private readonly elements: readonly RuntimeValue[] | undefined;
  private list: List = NIL;
  /** How many elements it has given. */
  count: number = 0;

  constructor(container: readonly RuntimeValue[] | List | Keyed | ArrayVersion) {
    if (Array.isArray(container)) this.elements = container;
    else this.list = container instanceof List ? container : entriesOf(container as Keyed);
  }

  /** Whether `next` would run Ginger code or read input. */
  get wouldCompute(): boolean {
    const { head, tail } = this.list;
    return tail === undefined && !(head instanceof Producer && head.harmless);
  }

  next(): RuntimeValue | undefined {
    pay(1);
    if (this.elements) return this.elements.at(this.count++);
    const { head, tail } = forceNow(this.list);
    if (!tail) return undefined;
    this.list = tail;
    this.count++;
    return head;
  }
}
