// The primitives on lists. A range stays three ints (next, count, step) until it is stored, so
// whatever walks one is a counting loop. So is a walk over an array.

import { FAULTS, type Fault } from "../../core/contract/faults.js";
import { ARRAY, BOOL, INT, LIST, MAP, SET, TUPLE, UNIT } from "../../core/contract/kinds.js";
import { IMMEDIATES } from "../layout.js";
import { type Atom, boolAtom, intAtom, type Representation, wordAtom } from "../typed/form.js";
import { arraySize, elementAt } from "./arrays.js";
import type { Builder, TypedValue } from "./builder.js";
import type { Lowering } from "./numbers.js";
import { LAZY, type Type, wordFor } from "./type.js";

/** A seq as a list that is empty or starts with a computed cell. */
export function open(b: Builder, seq: TypedValue): TypedValue {
  const { kinds } = seq.type;
  if (kinds === ARRAY)
    return { type: b.types.walk(b.types.elementOf(seq.type)), atoms: [seq.atoms[0], intAtom(0)] };
  if (!(kinds & (LAZY | SET | MAP | ARRAY))) return seq;
  const type = b.types.seq(LIST | LAZY, b.types.elementOf(seq.type));
  const force = (): TypedValue => b.runtime("open", type, seq.atoms[0]);
  if (kinds & (SET | MAP | ARRAY)) return force();
  return b.branch(b.pure("isLazy", "bool", seq.atoms[0]), force, () => seq);
}

function isEmpty(b: Builder, { type, atoms }: TypedValue): Atom {
  if (type.unbuilt === "walk") return b.pure("le", "bool", arraySize(b, atoms[0]), atoms[1]);
  if (type.unbuilt) return b.pure("eq", "bool", atoms[1], intAtom(0));
  if (type.element === b.types.never) return boolAtom(true);
  return b.pure("eq", "bool", atoms[0], wordAtom(IMMEDIATES.NIL));
}

function cellPart(fault: Fault, index: 0 | 1): Lowering {
  return (b, [list], site) => {
    const { type, atoms } = list;
    b.require(b.not(isEmpty(b, list)), fault, site);
    if (type.unbuilt === "walk") {
      const [array, at] = atoms;
      if (index === 0) return elementAt(b, array, at, b.types.elementOf(type));
      return { type, atoms: [array, b.pure("add", "int", at, intAtom(1))] };
    }
    const [next, count, step] = atoms;
    if (type.unbuilt && index === 0) return b.scalar(INT, next);
    if (type.unbuilt) {
      return {
        type,
        atoms: [b.pure("add", "int", next, step), b.pure("sub", "int", count, intAtom(1)), step],
      };
    }
    const element = b.types.elementOf(type);
    const fields: Representation[] = [wordFor(element.kinds), "value"];
    // Loading the other field too, which is pruned if unused, lets the cell die here.
    b.emit({ op: "load", fields }, [atoms[0], intAtom(1 - index)], [fields[1 - index]]);
    return b.load(atoms[0], intAtom(index), index === 0 ? element : type, fields);
  };
}

/** The type of `list` with more elements in front. */
function extended(b: Builder, list: Type, element: Type): Type {
  return b.types.join(b.types.built(list), b.types.seq(LIST, element));
}

const range: Lowering = (b, args, site) => {
  const [from, to, step] = args.map(({ atoms }) => atoms[0]);
  const int = (name: "add" | "sub" | "udiv" | "select", ...atoms: Atom[]): Atom =>
    b.pure(name, "int", ...atoms);
  const isOne = step.kind === "int" && step.value === 1n;
  if (!isOne) b.require(b.not(b.pure("eq", "bool", step, intAtom(0))), FAULTS.zeroStep, site);
  const rising = isOne ? boolAtom(true) : b.pure("lt", "bool", intAtom(0), step);
  const [low, high] = [int("select", rising, from, to), int("select", rising, to, from)];
  const stride = int("select", rising, step, int("sub", intAtom(0), step));
  // The distance and the count are unsigned, since they may need all 64 bits.
  const count = int(
    "add",
    int("udiv", int("sub", int("sub", high, low), intAtom(1)), stride),
    intAtom(1),
  );
  return {
    type: b.types.range,
    atoms: [from, int("select", b.pure("lt", "bool", low, high), count, intAtom(0)), step],
  };
};

export const LIST_PRIMITIVES = {
  "!cons": (b, [head, tail]) => ({
    type: extended(b, tail.type, head.type),
    atoms: [b.make("CONS", [b.word(head), b.word(tail)])],
  }),
  "!range": range,
  _isEmpty: (b, [list]) => b.scalar(BOOL, isEmpty(b, list)),
  _head: cellPart(FAULTS.emptyFirst, 0),
  _tail: cellPart(FAULTS.emptyRest, 1),
  _isForced: (b, [list]) => b.scalar(BOOL, b.not(b.pure("isLazy", "bool", b.word(list)))),
  _reverseOnto: (b, [list, tail]) =>
    b.runtime(
      "reverse_onto",
      extended(b, tail.type, b.types.elementOf(list.type)),
      b.word(list),
      b.word(tail),
    ),
  _sort: (b, [list], site) =>
    b.runtime(
      "sort",
      b.types.seq(LIST, b.types.elementOf(list.type)),
      site,
      b.word(list),
      intAtom(0),
    ),
  _sortByKey: (b, [list], site) => {
    const element = b.types.fieldOf(b.types.elementOf(list.type), 1);
    return b.runtime("sort", b.types.seq(LIST, element), site, b.word(list), intAtom(1));
  },
  _toTuple: (b, [list]) =>
    b.runtime("to_tuple", b.types.tupleOfAnySize(b.types.elementOf(list.type)), b.word(list)),
  _elements: (b, [value]) => {
    const type = b.types.built(value.type);
    const element = b.types.join(b.types.fieldOf(type), b.types.narrow(type, ~(TUPLE | UNIT)));
    return b.runtime("elements", b.types.seq(LIST, element), b.word(value));
  },
} satisfies Record<string, Lowering>;
