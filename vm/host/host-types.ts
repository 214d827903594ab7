/** A Ginger tuple, as a host sees it. */
export class Tuple<Element = unknown> implements Iterable<Element> {
  readonly elements: readonly Element[];

  /** `new Tuple(a, b)`, or `new Tuple([a, b])`: no tuple has just one element. */
  constructor(elements: readonly Element[]);
  constructor(...elements: Element[]);
  constructor(...given: unknown[]) {
    this.elements = (given.length === 1 && Array.isArray(given[0]) ? given[0] : given) as Element[];
  }

  get length(): number {
    return this.elements.length;
  }

  [Symbol.iterator](): Iterator<Element> {
    return this.elements[Symbol.iterator]();
  }

  toJSON(): readonly Element[] {
    return this.elements;
  }
}

/** A Ginger name, as a host sees it. */
export class Name {
  constructor(readonly name: string) {}

  toString(): string {
    return this.name;
  }

  toJSON(): string {
    return this.name;
  }
}
