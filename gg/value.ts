import type { Edge } from "../graph/edge.js";
import type { Graph } from "../graph/graph.js";
import { type Hashable, hashOf, mix, same } from "../graph/hash.js";
import type { Place, Position } from "./source.js";

/** What each kind of value holds. A member is its whole spelling, `module.name`. */
interface Contents {
  name: string;
  member: string;
  int: bigint;
  float: number;
  string: string;
  graph: Graph<Value>;
}

/** Why a name is in the graph though the text does not spell it. Messages go by what was written. */
export type Shorthand =
  /** A name in a formula, or what a formula calls. */
  | "word"
  /** The builtin behind `+`, `.key`, `[index]` or a record's `...`. */
  | "operator"
  | "key"
  | "index"
  | "spread"
  /** A test or a part of a pattern, which cannot fail. */
  | "pattern"
  /** The edge that fails when no arm of a `!match` fits, or a list does not fit its pattern. */
  | "noArm"
  | "listPattern"
  /** A member that a macro's own name stands for. */
  | "macro"
  /** A hidden name: for a name in an arm's pattern, or for anything else. */
  | "armName"
  | "hidden";

/** A value in a decoded graph. Where it was written plays no part in equality. */
export class Literal<Kind extends keyof Contents> implements Hashable {
  readonly hash: number;

  constructor(
    readonly kind: Kind,
    readonly value: Contents[Kind],
    /** For a value that shorthand stands for, the shorthand's first token. */
    readonly place?: Place,
    readonly shorthand?: Shorthand,
  ) {
    this.hash = mix(kind.length ^ (kind.charCodeAt(0) << 4), hashOf(value));
  }

  get position(): Position | undefined {
    return this.place?.source.position(this.place.span.start);
  }

  equals(other: unknown): boolean {
    return other instanceof Literal && other.kind === this.kind && same(this.value, other.value);
  }
}

export type Value = { [Kind in keyof Contents]: Literal<Kind> }[keyof Contents];

export type ValueEdge = Edge<Value>;

/** The digits of JavaScript, in a form that reads back as a float. */
export function formatFloat(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  const digits = String(value);
  return digits.includes(".") || digits.includes("e") ? digits : `${digits}.0`;
}

/** The name as the text has it. */
export function spellingOf({ value, place, shorthand }: Literal<"name">): string {
  return shorthand && place ? place.source.text.slice(place.span.start, place.span.end) : value;
}
