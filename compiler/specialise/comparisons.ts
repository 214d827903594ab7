// Truth and order, with as much as the types allow decided here and now.
import { BOOL, FLOAT, INT, type Kinds, NUMBER, STRING, UNIT } from "../../core/contract/kinds.js";
import { boolWord, floatWord, IMMEDIATES, intWord } from "../layout.js";
import { type Atom, boolAtom, intAtom, wordAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";
import { areSmallInts, type Lowering } from "./numbers.js";
import { equalsShortText } from "./strings.js";
import { isWord, LAZY, PLAIN_WORDS } from "./type.js";

const FALSE_WORDS: readonly (readonly [Kinds, bigint | undefined])[] = [
  [BOOL, boolWord(false)],
  [INT, intWord(0n)],
  [FLOAT, floatWord(0)],
  [FLOAT, floatWord(-0)],
  [UNIT, BigInt(IMMEDIATES.UNIT)],
];

export function truthOf(b: Builder, value: TypedValue): Atom {
  const {
    type,
    atoms: [atom],
  } = value;
  if (type.unbuilt === "number")
    return b.byKind(value, (known) => b.scalar(BOOL, truthOf(b, known))).atoms[0];
  if (type.kinds === BOOL) return atom;
  if (type.kinds === UNIT) return boolAtom(false);
  if (type.kinds === INT) return b.not(b.pure("eq", "bool", atom, intAtom(0)));
  if (type.kinds === FLOAT) return b.not(b.pure("feq", "bool", atom, { kind: "float", value: 0 }));
  const possible = FALSE_WORDS.filter(([kind]) => type.kinds & kind);
  return b.all(possible.map(([, word]) => b.not(b.pure("eq", "bool", atom, wordAtom(word ?? 0n)))));
}

/** `gt` and `ge` keep their operands in order, since comparing lazy lists can be seen. */
type Relation = "eq" | "lt" | "le" | "gt" | "ge";

function relate(b: Builder, relation: Relation, x: Atom, y: Atom, prefix: "" | "f" = ""): Atom {
  if (relation === "gt" || relation === "ge")
    return relate(b, relation === "gt" ? "lt" : "le", y, x, prefix);
  return b.pure(`${prefix}${relation}`, "bool", x, y);
}

/** The value as a float register, if that changes nothing about it. */
function exactFloat({ type, atoms: [atom] }: TypedValue): Atom | undefined {
  if (type.kinds === FLOAT) return atom;
  const exact =
    atom?.kind === "int" && type.kinds === INT && Number.isSafeInteger(Number(atom.value));
  return exact ? { kind: "float", value: Number(atom.value) } : undefined;
}

/** Nothing unless one is a float, and the other can be. */
function exactFloats(left: TypedValue, right: TypedValue): [Atom, Atom] | undefined {
  const [x, y] = [exactFloat(left), exactFloat(right)];
  return x && y && (left.type.kinds | right.type.kinds) & FLOAT ? [x, y] : undefined;
}

/** -1, 0 or 1, from the runtime. With `alike`, they must be two numbers or two strings. */
function order(b: Builder, left: TypedValue, right: TypedValue, site: Atom, alike: boolean): Atom {
  const kinds = [left.type.kinds, right.type.kinds];
  const [[x], [y]] = [left.atoms, right.atoms];
  if (kinds[0] === STRING && kinds[1] === STRING) return b.runtimeScalar("compare_strings", x, y);
  if (kinds[0] === INT && kinds[1] === FLOAT) return b.runtimeScalar("compare_mixed", x, y);
  if (kinds[0] === FLOAT && kinds[1] === INT) {
    return b.pure("sub", "int", intAtom(0), b.runtimeScalar("compare_mixed", y, x));
  }
  return b.runtimeScalar(alike ? "compare_alike" : "compare", site, b.word(left), b.word(right));
}

/** Gives `use` the operands with no unbuilt number among them, by branching on the kinds of those. */
function withKinds(
  b: Builder,
  both: readonly TypedValue[],
  use: (both: readonly TypedValue[]) => TypedValue,
): TypedValue {
  const at = both.findIndex(({ type }) => type.unbuilt === "number");
  return at < 0
    ? use(both)
    : b.byKind(both[at], (known) => withKinds(b, both.with(at, known), use));
}

/** `onInts` where both turn out to be ints, which is worth a test before any call. */
function intsFirst(
  b: Builder,
  both: readonly TypedValue[],
  onInts: (x: Atom, y: Atom) => TypedValue,
  otherwise: () => TypedValue,
): TypedValue {
  if (!both.every(({ type }) => type.kinds & INT)) return otherwise();
  const ints = (): TypedValue =>
    onInts(b.assume(both[0], INT).atoms[0], b.assume(both[1], INT).atoms[0]);
  return b.branch(areSmallInts(b, both), ints, otherwise, true);
}

function holds(b: Builder, relation: Relation, both: readonly TypedValue[], site: Atom): Atom {
  return withKinds(b, both, (known) => b.scalar(BOOL, holdsOf(b, relation, known, site))).atoms[0];
}

function holdsOf(
  b: Builder,
  relation: Relation,
  [left, right]: readonly TypedValue[],
  site: Atom,
): Atom {
  const floats = exactFloats(left, right);
  if (floats) return relate(b, relation, ...floats, "f");
  const bool = (p: Atom, q: Atom): TypedValue => b.scalar(BOOL, relate(b, relation, p, q));
  const byRuntime = (): TypedValue =>
    bool(order(b, left, right, site, relation !== "eq"), intAtom(0));
  return intsFirst(b, [left, right], bool, byRuntime).atoms[0];
}

function isNil({ atoms: [atom], type }: TypedValue): boolean {
  return isWord(type) && atom.kind === "word" && atom.value === BigInt(IMMEDIATES.NIL);
}

/** Whether comparing `value` with `other` comes down to comparing their words. */
function equalsOnlyItself(value: TypedValue, other: TypedValue): boolean {
  if (!(value.type.kinds & ~PLAIN_WORDS)) return true;
  if (isNil(value)) return isWord(other.type) && !(other.type.kinds & LAZY);
  const [atom] = value.atoms;
  const small =
    value.type.kinds === INT && atom.kind === "int" && intWord(atom.value) !== undefined;
  return small && isWord(other.type) && !(other.type.kinds & FLOAT);
}

function equality(b: Builder, left: TypedValue, right: TypedValue, site: Atom): Atom {
  const ranks = ({ type }: TypedValue): Kinds =>
    type.kinds & NUMBER ? type.kinds | NUMBER : type.kinds;
  if (!(ranks(left) & ranks(right))) return boolAtom(false);
  if (equalsOnlyItself(left, right) || equalsOnlyItself(right, left)) {
    return b.pure("eq", "bool", b.word(left), b.word(right));
  }
  const asText = equalsShortText(b, left, right) ?? equalsShortText(b, right, left);
  if (asText) return asText;
  const [these, those] = [left, right].map((each) =>
    each.type.unbuilt === "tuple" ? b.partsOf(each) : [],
  );
  const isFlat = ({ type }: TypedValue): boolean =>
    !(type.kinds & ~(PLAIN_WORDS | NUMBER | STRING));
  if (these.length > 0 && these.length === those.length && these.every(isFlat)) {
    return b.all(these.map((part, at) => equality(b, part, those[at], site)));
  }
  return holds(b, "eq", [left, right], site);
}

function comparison(relation: Relation): Lowering {
  return (b, [left, right], site) => b.scalar(BOOL, holds(b, relation, [left, right], site));
}

/** Of two equal values it is the first. For floats, this form of the test is one instruction. */
function extreme(givesWay: Relation): Lowering {
  return (b, [left, right], site) =>
    b.branch(
      holds(b, givesWay, [left, right], site),
      () => right,
      () => left,
    );
}

function comparedAs(b: Builder, [left, right]: readonly TypedValue[], site: Atom): TypedValue {
  const sign = (x: Atom, y: Atom, prefix: "" | "f" = ""): TypedValue => {
    const [below, above] = (["lt", "gt"] as const).map((each) => relate(b, each, x, y, prefix));
    const otherwise = b.pure("boolToInt", "int", above);
    return b.scalar(INT, b.pure("select", "int", below, intAtom(-1), otherwise));
  };
  const floats = exactFloats(left, right);
  if (floats) return sign(...floats, "f");
  return intsFirst(b, [left, right], sign, () => b.scalar(INT, order(b, left, right, site, false)));
}

export const COMPARISON_PRIMITIVES = {
  "!not": (b, [a]) => b.scalar(BOOL, b.not(truthOf(b, a))),
  "!isZero": (b, [a]) => b.scalar(INT, b.pure("boolToInt", "int", b.not(truthOf(b, a)))),
  "!eq": (b, [left, right], site) => b.scalar(BOOL, equality(b, left, right, site)),
  "!ne": (b, [left, right], site) => b.scalar(BOOL, b.not(equality(b, left, right, site))),
  "!lt": comparison("lt"),
  "!le": comparison("le"),
  "!gt": comparison("gt"),
  "!ge": comparison("ge"),
  "!min": extreme("gt"),
  "!max": extreme("lt"),
  "!compare": (b, args, site) => withKinds(b, args, (both) => comparedAs(b, both, site)),
} satisfies Record<string, Lowering>;
