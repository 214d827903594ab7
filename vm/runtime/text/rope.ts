// Long strings that grow. The engine joins two strings at once, but copies both at the next read,
// so a loop that appends and reads would be quadratic. A rope is a balanced tree of pieces between
// two short ends. Appending and slicing leave the pieces where they are, and only what needs the
// whole text copies them, once, and pays for it.
import { FAULTS } from "../../../core/contract/faults.js";
import { payForText } from "../control/budget.js";
import { fail } from "../control/failure.js";
import { BoxedString, type Text, WideString } from "../values.js";
import { type Contiguous, sized, sliceContiguous } from "./contiguous.js";

/** Up to this many UTF-16 units, copying a string costs about as much as a walk down a tree. */
export const SHORT = 512;

/** The longest string of V8, which a rope must be able to become. */
export const LONGEST: number = 2 ** 29 - 24;

/** A rope is copied into one piece once it has been sliced once for each so many units. */
const UNITS_PER_SLICE = 64;

type Piece = Contiguous | Branch;

/** The node of an AVL tree. */
class Branch {
  readonly length: number;
  readonly size: number;
  readonly height: number;

  constructor(
    readonly left: Piece,
    readonly right: Piece,
  ) {
    this.length = lengthOf(left) + lengthOf(right);
    this.size = sizeOf(left) + sizeOf(right);
    this.height = Math.max(heightOf(left), heightOf(right)) + 1;
  }
}

function lengthOf(piece: Piece | Rope): number {
  return typeof piece === "string" || !(piece instanceof WideString)
    ? piece.length
    : piece.text.length;
}

function sizeOf(piece: Piece): number {
  return typeof piece === "string" ? piece.length : piece.size;
}

function heightOf(piece: Piece): number {
  return piece instanceof Branch ? piece.height : 0;
}

function unitsOf(piece: Piece): string {
  if (typeof piece === "string") return piece;
  return piece instanceof Branch ? unitsOf(piece.left) + unitsOf(piece.right) : piece.text;
}

function glued(left: Piece, right: Piece): Contiguous {
  return sized(unitsOf(left) + unitsOf(right), sizeOf(left) + sizeOf(right));
}

/** For two trees whose heights differ by two at most. */
function rotated(left: Piece, right: Piece): Branch {
  if (left instanceof Branch && left.height > heightOf(right) + 1) {
    const { left: outer, right: inner } = left;
    return inner instanceof Branch && inner.height > heightOf(outer)
      ? new Branch(new Branch(outer, inner.left), new Branch(inner.right, right))
      : new Branch(outer, new Branch(inner, right));
  }
  if (right instanceof Branch && right.height > heightOf(left) + 1) {
    const { left: inner, right: outer } = right;
    return inner instanceof Branch && inner.height > heightOf(outer)
      ? new Branch(new Branch(left, inner.left), new Branch(inner.right, outer))
      : new Branch(new Branch(left, inner), outer);
  }
  return new Branch(left, right);
}

function joined(left: Piece, right: Piece): Piece {
  if (left === "" || right === "") return left || right;
  if (lengthOf(left) + lengthOf(right) <= SHORT) return glued(left, right);
  if (left instanceof Branch && left.height > heightOf(right) + 1)
    return rotated(left.left, joined(left.right, right));
  if (right instanceof Branch && right.height > heightOf(left) + 1)
    return rotated(joined(left, right.left), right.right);
  return new Branch(left, right);
}

/** The bounds may lie outside the piece. */
function sliced(piece: Piece, start: number, end: number): Piece {
  const size = sizeOf(piece);
  if (end <= 0 || start >= size || start >= end) return "";
  if (start <= 0 && end >= size) return piece;
  if (!(piece instanceof Branch))
    return sliceContiguous(piece, Math.max(start, 0), Math.min(end, size));
  const middle = sizeOf(piece.left);
  return joined(sliced(piece.left, start, end), sliced(piece.right, start - middle, end - middle));
}

export class Rope extends BoxedString {
  /** In UTF-16 units. */
  readonly length: number;
  readonly size: number;
  private slices: number = 0;

  constructor(
    private head: Contiguous,
    private body: Piece,
    private tail: Contiguous,
  ) {
    super();
    this.length = lengthOf(head) + lengthOf(body) + lengthOf(tail);
    this.size = sizeOf(head) + sizeOf(body) + sizeOf(tail);
    if (this.length > LONGEST) fail(FAULTS.outOfMemory);
  }

  get text(): string {
    return unitsOf(this.contiguous());
  }

  slice(start: number, end: number): Text {
    if (this.isContiguous || ++this.slices * UNITS_PER_SLICE > this.length)
      return sliceContiguous(this.contiguous(), start, end);
    const part = (piece: Piece, offset: number): Piece =>
      sliced(piece, start - offset, end - offset);
    const head = part(this.head, 0) as Contiguous;
    const body = part(this.body, sizeOf(this.head));
    const tail = part(this.tail, this.size - sizeOf(this.tail)) as Contiguous;
    const isShort = lengthOf(head) + lengthOf(body) + lengthOf(tail) <= SHORT;
    return isShort ? glued(glued(head, body), tail) : new Rope(head, body, tail);
  }

  followedBy(text: Contiguous | Rope): Rope {
    const { head, body, tail } = this;
    if (text instanceof Rope || lengthOf(text) > SHORT)
      return new Rope(head, joined(joined(body, tail), Rope.pieceOf(text)), "");
    return lengthOf(tail) + lengthOf(text) <= SHORT
      ? new Rope(head, body, glued(tail, text))
      : new Rope(head, joined(body, tail), text);
  }

  precededBy(text: Contiguous | Rope): Rope {
    const { head, body, tail } = this;
    if (text instanceof Rope || lengthOf(text) > SHORT)
      return new Rope("", joined(Rope.pieceOf(text), joined(head, body)), tail);
    return lengthOf(text) + lengthOf(head) <= SHORT
      ? new Rope(glued(text, head), body, tail)
      : new Rope(text, joined(head, body), tail);
  }

  private static pieceOf(text: Contiguous | Rope): Piece {
    return text instanceof Rope ? joined(joined(text.head, text.body), text.tail) : text;
  }

  private get isContiguous(): boolean {
    return this.head === "" && this.tail === "" && !(this.body instanceof Branch);
  }

  private contiguous(): Contiguous {
    if (!this.isContiguous) {
      payForText(this.length);
      this.body = glued(glued(this.head, this.body), this.tail);
      this.head = this.tail = "";
    }
    return this.body as Contiguous;
  }
}

function ropeOf(text: Contiguous | Rope): Rope {
  return text instanceof Rope ? text : new Rope("", text, "");
}

/** Pays for the shorter of the two, so that a string grows in steps that are linear in its size. */
export function append(first: Text, second: Text): Text {
  const left = first as Contiguous | Rope;
  const right = second as Contiguous | Rope;
  const leftLength = lengthOf(left);
  const rightLength = lengthOf(right);
  payForText(Math.min(leftLength, rightLength));
  if (leftLength + rightLength <= SHORT) return glued(left as Contiguous, right as Contiguous);
  return leftLength >= rightLength
    ? ropeOf(left).followedBy(right)
    : ropeOf(right).precededBy(left);
}
