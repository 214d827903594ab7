// Makes and combines the types of one program.
import {
  FLOAT,
  FUNCTION,
  INT,
  type Kinds,
  LIST,
  MAP,
  NUMBER,
  SEQ,
  STRING,
  TUPLE,
} from "../../core/contract/kinds.js";
import type { Lambda } from "../../core/resolve/operations.js";
import {
  type ClosureType,
  LAZY,
  layoutOf,
  partsOf,
  type RecordType,
  spellKeys,
  type Type,
  type TypeParts,
} from "./type.js";

// These bounds make the set of types finite, so that inference ends.
/** How many levels of cells a type describes. */
const MOST_LEVELS = 4;
const MOST_FIELDS = 64;
const MOST_CLOSURES = 6;

const LONGEST_VECTOR = 8;

function childrenOf({ fields = [], element, record, closures = [] }: TypeParts): Type[] {
  return [
    ...fields,
    ...(record?.fields ?? []),
    ...(element ? [element] : []),
    ...closures.flatMap(({ captures }) => captures),
  ];
}

function isRawNumber({ kinds, unbuilt }: Type): boolean {
  return kinds === INT || kinds === FLOAT || unbuilt === "number";
}

export class Types {
  private readonly interned: Map<string, Type> = new Map();
  private readonly results: Map<string, Type> = new Map();
  private readonly lambdaNumbers: Map<Lambda, number> = new Map();
  private readonly forgotten: Set<Type> = new Set();
  /** Closures that types have lost track of. Any call of an unknown function may reach them. */
  readonly escapes: ClosureType[] = [];

  readonly never: Type = this.of(0);
  readonly number: Type = this.make({ kinds: NUMBER, unbuilt: "number" });
  readonly range: Type = this.make({ kinds: LIST, unbuilt: "range", element: this.of(INT) });

  numberOf(lambda: Lambda): number {
    if (!this.lambdaNumbers.has(lambda)) this.lambdaNumbers.set(lambda, this.lambdaNumbers.size);
    return this.lambdaNumbers.get(lambda) as number;
  }

  make(parts: TypeParts): Type {
    const kinds = parts.kinds & LIST ? parts.kinds : parts.kinds & ~LAZY;
    const fields = kinds & TUPLE ? parts.fields : undefined;
    const element = kinds & SEQ ? parts.element : undefined;
    const closures = kinds & FUNCTION ? parts.closures : undefined;
    const record = kinds & MAP ? parts.record : undefined;
    const vague =
      (kinds & TUPLE && !fields) || (kinds & SEQ && !element) || (kinds & FUNCTION && !closures);
    const known = { kinds, unbuilt: parts.unbuilt, fields, element, record, closures };
    let deep = vague ? (parts.deep ?? 0) : 0;
    for (const child of childrenOf(known)) deep |= child.kinds | child.deep;

    const ids = (types: readonly Type[] | undefined): string => `${types?.map(({ id }) => id)}`;
    const functions = closures?.map(
      ({ lambda, captures }) => `${this.numberOf(lambda)}(${ids(captures)})`,
    );
    const key = `${kinds} ${deep} ${parts.unbuilt} ${ids(fields)} ${element?.id} ${functions} ${spellKeys(record)}${ids(record?.fields)}`;
    let type = this.interned.get(key);
    if (!type) {
      const inner = partsOf(known);
      const height = inner.reduce((most, part) => Math.max(most, part.height + 1), 0);
      const weight = inner.reduce((sum, part) => sum + part.weight, 1);
      type = { ...known, deep, id: this.interned.size, layout: layoutOf(known), height, weight };
      this.interned.set(key, type);
    }
    return type;
  }

  /** Any value of these kinds, with nothing but these kinds inside. */
  of(kinds: Kinds): Type {
    return this.make({ kinds, deep: kinds });
  }

  tuple(fields: readonly Type[]): Type {
    return this.make({ kinds: TUPLE, unbuilt: "tuple", fields });
  }

  /** A tuple of any size, whose fields all have the type `field`. */
  tupleOfAnySize(field: Type): Type {
    const built = this.built(field);
    this.forget({ kinds: TUPLE, fields: [built] });
    return this.make({ kinds: TUPLE, deep: built.kinds | built.deep });
  }

  record(keys: readonly string[], fields: readonly Type[]): Type {
    const value = this.joinAll(fields.map((field) => this.built(field)));
    const { element } = this.seq(MAP, this.tuple([this.of(STRING), value]));
    return this.make({ kinds: MAP, unbuilt: "record", element, record: { keys, fields } });
  }

  closure(lambda: Lambda, captures: readonly Type[]): Type {
    return this.make({ kinds: FUNCTION, unbuilt: "closure", closures: [{ lambda, captures }] });
  }

  walk(element: Type): Type {
    return this.make({ kinds: LIST, unbuilt: "walk", element });
  }

  /** A list, set, map or array. */
  seq(kinds: Kinds, element: Type): Type {
    return this.make({ kinds, element: this.built(element, MOST_LEVELS - 1) });
  }

  /** The type of field `index`, or of any field, for the tuples among the type's values. */
  fieldOf(type: Type, index?: number): Type {
    if (!type.fields) return type.kinds & TUPLE ? this.of(type.deep) : this.never;
    return index === undefined
      ? this.boxed(this.joinAll(type.fields))
      : (type.fields[index] ?? this.never);
  }

  elementOf(type: Type): Type {
    if (!(type.kinds & SEQ)) return this.never;
    return type.element ?? this.of(type.kinds & MAP ? type.deep | TUPLE : type.deep);
  }

  /** The values of `type` that have one of `kinds` and, if they are tuples, `size`. */
  narrow(type: Type, kinds: Kinds, size?: number): Type {
    const misfit = size !== undefined && type.fields && type.fields.length !== size;
    const left = type.kinds & (kinds | LAZY) & (misfit ? ~TUPLE : -1);
    if (left === type.kinds) return type;
    if (type === this.number) return this.of(left);
    return type.unbuilt ? this.never : this.make({ ...type, kinds: left });
  }

  /** The type of the same values once they are tagged words. */
  built(type: Type, levels: number = MOST_LEVELS): Type {
    if (!(type.kinds & (TUPLE | SEQ | FUNCTION))) return this.boxed(type);
    return this.remembered(`${type.id}@${levels}`, () => {
      const kinds = type.unbuilt === "range" || type.unbuilt === "walk" ? LIST | LAZY : type.kinds;
      // The parts may be unbuilt too, and a range among them becomes a lazy list.
      const inner = (part: Type): Type => this.built(part, Math.max(levels - 1, 0));
      const whole = this.make({
        kinds,
        deep: type.deep,
        fields: type.fields?.map(inner),
        element: type.element && inner(type.element),
        record: type.record && { keys: type.record.keys, fields: type.record.fields.map(inner) },
        closures: type.closures?.map(({ lambda, captures }) => ({
          lambda,
          captures: captures.map(inner),
        })),
      });
      if (levels > 0 && (type.fields?.length ?? 0) <= MOST_FIELDS) return whole;
      this.forget(whole);
      return this.make({ kinds, deep: whole.deep });
    });
  }

  private boxed(type: Type): Type {
    return type === this.number ? this.of(NUMBER) : type;
  }

  /** As `joinEach`, for what cells hold. */
  joinFields(left: readonly Type[], right: readonly Type[]): Type[] {
    return this.joinEach(left, right).map((type) => this.boxed(type));
  }

  joinAll(types: readonly Type[]): Type {
    return types.reduce((all, type) => this.join(all, type), this.never);
  }

  /** A type for the values of both. */
  join(left: Type, right: Type): Type {
    if (left === right || right === this.never) return left;
    if (left === this.never) return right;
    if (left.id > right.id) return this.join(right, left);
    return this.remembered(`${left.id}|${right.id}`, () => {
      if (isRawNumber(left) && isRawNumber(right)) return this.number;
      const vector = this.joinVectors(left, right);
      if (vector) return vector;
      if (left.unbuilt === "walk" && right.unbuilt === "walk")
        return this.walk(this.boxed(this.join(this.elementOf(left), this.elementOf(right))));
      const [a, b] = [partsOf(left), partsOf(right)];
      const lambda = left.closures?.[0].lambda;
      const alike =
        left.unbuilt === right.unbuilt &&
        a.length === b.length &&
        spellKeys(left.record) === spellKeys(right.record) &&
        lambda === right.closures?.[0].lambda;
      if (!left.unbuilt || !alike) return this.joinWords(this.built(left), this.built(right));
      if (left.record) return this.record(left.record.keys, this.joinEach(a, b));
      return lambda ? this.closure(lambda, this.joinEach(a, b)) : this.tuple(this.joinEach(a, b));
    });
  }

  joinEach(left: readonly Type[], right: readonly Type[]): Type[] {
    return left.map((type, at) => this.join(type, right[at]));
  }

  /** Reading a small tuple of numbers into registers is cheaper than building one from them. */
  private joinVectors(left: Type, right: Type): Type | undefined {
    const [a, b] = [left, right].map(({ kinds, fields }) => (kinds === TUPLE ? fields : undefined));
    if (!a || a.length !== b?.length || a.length > LONGEST_VECTOR || left.unbuilt === right.unbuilt)
      return undefined;
    const fits = a.every(
      (type, at) => type === b[at] && (type.kinds === INT || type.kinds === FLOAT),
    );
    return fits ? this.tuple(a) : undefined;
  }

  private joinWords(left: Type, right: Type): Type {
    const merge = <Part extends "fields" | "element" | "record" | "closures">(
      part: Part,
      kinds: Kinds,
      both: (a: NonNullable<Type[Part]>, b: NonNullable<Type[Part]>) => Type[Part] | undefined,
    ): Type[Part] | undefined => {
      const a: Type[Part] = left[part];
      const b: Type[Part] = right[part];
      if (!(left.kinds & kinds)) return b;
      if (!(right.kinds & kinds)) return a;
      const merged = a && b ? both(a, b) : undefined;
      if (!merged) for (const lost of [a, b]) this.forget({ kinds, [part]: lost });
      return merged;
    };
    return this.make({
      kinds: left.kinds | right.kinds,
      deep: left.deep | right.deep,
      fields: merge("fields", TUPLE, (a, b) =>
        a.length === b.length ? this.joinFields(a, b) : undefined,
      ),
      element: merge("element", SEQ, (a, b) => this.boxed(this.join(a, b))),
      record: merge("record", MAP, (a, b): RecordType | undefined =>
        spellKeys(a) === spellKeys(b)
          ? { keys: a.keys, fields: this.joinFields(a.fields, b.fields) }
          : undefined,
      ),
      closures: merge("closures", FUNCTION, (a, b) => this.joinClosures(a, b)),
    });
  }

  private joinClosures(
    left: readonly ClosureType[],
    right: readonly ClosureType[],
  ): ClosureType[] | undefined {
    const all = new Map(left.map(({ lambda, captures }) => [lambda, captures]));
    for (const { lambda, captures } of right) {
      all.set(lambda, this.joinFields(captures, all.get(lambda) ?? captures));
    }
    if (all.size > MOST_CLOSURES) return undefined;
    return [...all]
      .map(([lambda, captures]) => ({ lambda, captures }))
      .sort((a, b) => this.numberOf(a.lambda) - this.numberOf(b.lambda));
  }

  /** Notes that the closures in these parts are about to be known only as functions. */
  private forget(parts: TypeParts): void {
    this.escapes.push(...(parts.closures ?? []));
    for (const child of childrenOf({ ...parts, closures: undefined })) {
      if (this.forgotten.has(child)) continue;
      this.forgotten.add(child);
      this.forget(child);
    }
  }

  private remembered(key: string, compute: () => Type): Type {
    let type = this.results.get(key);
    if (!type) {
      type = compute();
      this.results.set(key, type);
    }
    return type;
  }
}
