// Edges as data: what `!code` gives, and what a macro takes and gives.
import { visitInputsFirst } from "../../graph/order.js";
import type { Place } from "../source.js";
import type { Literal, ValueEdge } from "../value.js";

export interface NameCode {
  readonly kind: "name";
  readonly text: string;
  /** Says whose name it is, and so where it is looked up. */
  readonly mark: number;
  /** The name in the source, unless a macro wrote it. */
  readonly origin: Literal<"name"> | Literal<"member"> | undefined;
}

/** `~x`, with the edge of `x`. Only `!code` has these. */
export interface HoleCode {
  readonly kind: "hole";
  readonly edge: ValueEdge;
}

export interface GraphCode {
  readonly kind: "graph";
  readonly bindings: readonly (readonly [NameCode | HoleCode, Code])[];
  readonly place: Place | undefined;
}

export type Code =
  | NameCode
  | HoleCode
  | GraphCode
  | { readonly kind: "literal"; readonly value: bigint | number | string }
  | { readonly kind: "tuple"; readonly elements: readonly Code[] }
  | { readonly kind: "call"; readonly callee: Code; readonly argument: Code };

export function partsOfCode(code: Code): readonly Code[] {
  if (code.kind === "tuple") return code.elements;
  if (code.kind === "call") return [code.callee, code.argument];
  return code.kind === "graph" ? code.bindings.flat() : [];
}

/** Makes something of each part, inner ones first and each once, with no recursion. */
export function fold<N, T>(
  root: N,
  partsOf: (node: N) => readonly N[],
  make: (node: N, made: (part: N) => T) => T,
  done: Map<N, T> = new Map(),
): T {
  const made = (node: N): T => done.get(node) as T;
  visitInputsFirst(
    root,
    partsOf,
    (node) => done.has(node),
    (node) => done.set(node, make(node, made)),
  );
  return made(root);
}

/** Runs a macro's function. `markFor` gives the mark for one that the argument does not have. */
export type MacroCall = (argument: Code, markFor: (written: bigint) => number) => Code;

export interface Macro {
  /** Its name, where it is bound. */
  readonly place: Place;
  /** Where its function writes this name in a `!code`, if there is just one such place. */
  placeOfName(text: string): Place | undefined;
  /** Nothing if it has errors of its own. This and the call may throw a `GingerError`. */
  prepare(): MacroCall | undefined;
}

/** The macros that a file can reach. A path is a binding's name, after those of any imports. */
export interface Macros {
  find(path: readonly string[]): Macro | undefined;
  binds(path: readonly string[]): boolean;
  /** Counts one part of the graph that a macro has made. Throws a `GingerError` past the limit. */
  countPart(): void;
}
