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

/** Whether `method`, which refuses any other receiver, takes `object`: so it may be of any realm. */
function isBranded(object: object, method: (key: unknown) => unknown): boolean {
  try {
    method.call(object, undefined);
    return true;
  } catch {
    return false;
  }
}

export function isMap(object: object): object is Map<unknown, unknown> {
  return object instanceof Map || (isForeign(object) && isBranded(object, Map.prototype.has));
}

export function isSet(object: object): object is Set<unknown> {
  return object instanceof Set || (isForeign(object) && isBranded(object, Set.prototype.has));
}

/** What JSON has for a date of any realm, which is `null` for an invalid one. Else nothing. */
export function dateText(object: object): string | null | undefined {
  const { getTime, toISOString } = Date.prototype;
  if (!((object instanceof Date || isForeign(object)) && isBranded(object, getTime)))
    return undefined;
  return Number.isNaN(getTime.call(object)) ? null : toISOString.call(object);
}

const TYPED_ARRAY: object = Object.getPrototypeOf(Uint8Array.prototype);

/** Nothing if it is no typed array. It may be of any realm, and a subclass's getters do not run. */
export function typedArrayLength(object: object): number | undefined {
  const isTyped = Reflect.get(TYPED_ARRAY, Symbol.toStringTag, object) !== undefined;
  return isTyped ? Reflect.get(TYPED_ARRAY, "length", object) : undefined;
}

function isForeign(object: object): boolean {
  return !(object instanceof Object);
}
