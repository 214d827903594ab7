// A drawing on a grid of character cells. The terminal and SVG show the same one.
import type { Span } from "../../gg/source.js";
import type { Outcome } from "../explain/outcomes.js";

export type Point = readonly [x: number, y: number];

/** How a piece of text is shown. `carried` is the value on an arrow; `again` closes a cycle. */
export type Look =
  "name" | "end" | "value" | "again" | "group" | "choice" | "formula" | "carried" | "note";

export interface Text {
  readonly look: Look;
  /** Its first cell. A box stands one cell above and below it, and two to each side. */
  readonly at: Point;
  readonly text: string;
  readonly shown?: Shown;
}

/** Where a vertex or the value on an arrow is written, and in a run what became of it. */
export interface Shown {
  readonly span: Span;
  readonly outcome: Outcome | undefined;
  /** The end of its text, which says what became of it. */
  readonly remark: string;
}

/** Straight runs from the cell where an arrow starts to the one where it ends. */
export interface Wire {
  readonly points: readonly Point[];
  /** What it meets at each end; nothing where it goes on as another wire. */
  readonly from?: Look;
  readonly to?: Look;
  /** Wires from one place join where they meet. Others only cross. */
  readonly net: object;
  /** Whether all that it leads to was never evaluated. */
  readonly isDim?: boolean;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** With one, a frame runs along the picture's edge. */
  readonly title?: string;
  readonly texts: readonly Text[];
  readonly wires: readonly Wire[];
  readonly inside: readonly (readonly [Point, Picture])[];
}

/** An arrow runs on through the value that it carries. */
export function hasArrowhead(to: Look | undefined): boolean {
  return to !== undefined && to !== "carried";
}

export function isBoxed(look: Look | undefined): boolean {
  return (
    look === "formula" || look === "name" || look === "end" || look === "value" || look === "again"
  );
}

/** The picture and all those inside it, outermost first, each with its top left cell. */
export function* flatten(
  picture: Picture,
  [left, top]: Point = [0, 0],
): Iterable<[Point, Picture]> {
  yield [[left, top], picture];
  for (const [[x, y], inner] of picture.inside) yield* flatten(inner, [left + x, top + y]);
}
