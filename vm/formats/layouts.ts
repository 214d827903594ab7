// What the quick JSON reader has learnt: for each place in a document, the keys that its objects have.
import { type Fields, WHOLE } from "../../core/fields/fields.js";
import { MapBuilder } from "../runtime/maps/map-builder.js";
import { Shape } from "../runtime/maps/shapes.js";
import { textOf } from "../runtime/text/strings.js";
import type { RuntimeValue } from "../runtime/values.js";
import { detached } from "./text-window.js";

/** In keys. A record's row is searched and copied whole, so a wider object becomes a tree. */
export const WIDEST_ROW = 256;

/** Past this many, keys are taken for data, so that endless distinct ones take bounded memory. */
const MOST_LAYOUTS = 16_384;

/** All is learnt anew after so many objects without a layout, in case the input has changed. */
const MOST_MISSES = 200_000;

const ENCODER: InstanceType<typeof TextEncoder> = new TextEncoder();

/** The keys that an object has had so far. Layouts form a tree, which branches at each next key. */
export class Layout {
  /** The latest key to follow, which is nearly always the next one too. */
  latest: Layout | undefined = undefined;
  following: Map<string, Layout> | undefined = undefined;
  /** Of a layout with no key yet: the size of its latest record. */
  usualSize: number = 0;
  /** Of one with no key yet: the layout of an array's elements, or of members whose keys are data. */
  elements: Layout | undefined = undefined;
  /** How many keys it has. */
  readonly size: number;
  /** The key as the input has it, from the comma to the colon, in UTF-8. */
  readonly spelling: Uint8Array;
  /** How many more bytes than code units that has. */
  readonly surplus: number;
  private made: Shape | undefined = undefined;

  constructor(
    readonly wanted: Fields,
    readonly before: Layout | undefined = undefined,
    readonly name: string = "",
    written: string = "",
    /** Where its value starts; nothing if that is not read, and so is kept as `()`. */
    readonly inside: Layout | undefined = undefined,
  ) {
    this.spelling = ENCODER.encode(written);
    this.surplus = this.spelling.length - written.length;
    this.size = before ? before.size + 1 : 0;
  }

  names(): string[] {
    const names: string[] = [];
    for (let at: Layout = this; at.before; at = at.before) names.push(at.name);
    return names.reverse();
  }

  shape(): Shape {
    if (!this.made) {
      const names = this.names();
      this.made = new Shape(names, names.map(textOf));
    }
    return this.made;
  }

  /** The entries so far, for an object that outgrows its layout. */
  builderOf(row: readonly RuntimeValue[]): MapBuilder {
    const map = new MapBuilder();
    for (const [slot, key] of this.shape().keys.entries()) map.add(key, row[slot]);
    return map;
  }
}

export class Layouts {
  private first: Layout;
  private count: number = 0;
  private misses: number = 0;

  constructor(wanted: Fields) {
    this.first = new Layout(wanted);
  }

  root(): Layout {
    if (this.misses > MOST_MISSES) {
      this.first = new Layout(this.first.wanted);
      this.count = this.misses = 0;
    }
    return this.first;
  }

  ofElements(start: Layout): Layout {
    start.elements ??= new Layout(start.wanted.kind === "elements" ? start.wanted.element : WHOLE);
    return start.elements;
  }

  ofMember(start: Layout, name: string): Layout | undefined {
    return start.wanted.kind === "whole" ? this.ofElements(start) : insideOf(start.wanted, name);
  }

  /** Nothing if the object cannot go on as a record. */
  after(layout: Layout, name: string, spelling: string): Layout | undefined {
    let next = layout.following?.get(spelling);
    if (!next) {
      const isFull = this.count >= MOST_LAYOUTS || layout.size >= WIDEST_ROW;
      if (isFull || layout.names().includes(name)) {
        this.misses++;
        return undefined;
      }
      const { wanted } = layout;
      next = new Layout(wanted, layout, detached(name), spelling, insideOf(wanted, name));
      layout.following = (layout.following ?? new Map()).set(detached(spelling), next);
      this.count++;
    }
    layout.latest = next;
    return next;
  }
}

function insideOf(wanted: Fields, name: string): Layout | undefined {
  const inside = wanted.kind === "keys" ? wanted.keys.get(name)?.fields : WHOLE;
  return inside && new Layout(inside);
}
