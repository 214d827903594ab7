// The primitives on numbers. Their arguments' kinds have been checked.
import { FAULTS } from "../../core/contract/faults.js";
import { BOOL, FLOAT, INT, NUMBER } from "../../core/contract/kinds.js";
import { FLOAT_OPERATIONS, type FloatOperation } from "../runtime-functions.js";
import { type Atom, boolAtom, intAtom, type PureOperation } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";

export type Lowering = (builder: Builder, args: readonly TypedValue[], site: Atom) => TypedValue;

function floatAtom(value: number): Atom {
  return { kind: "float", value };
}

function byKind(
  b: Builder,
  a: TypedValue,
  onInt: (atom: Atom) => TypedValue,
  onFloat: (atom: Atom) => TypedValue,
): TypedValue {
  return b.byKind(a, ({ type, atoms: [atom] }) => (type.kinds === INT ? onInt : onFloat)(atom));
}

function intOp(b: Builder, name: PureOperation, ...args: Atom[]): TypedValue {
  return b.scalar(INT, b.pure(name, "int", ...args));
}

function floatOp(b: Builder, name: PureOperation, ...args: Atom[]): TypedValue {
  return b.scalar(FLOAT, b.pure(name, "float", ...args));
}

function toFloat(b: Builder, a: TypedValue): TypedValue {
  const convert = (atom: Atom): TypedValue =>
    atom.kind === "int"
      ? b.scalar(FLOAT, floatAtom(Number(atom.value)))
      : floatOp(b, "intToFloat", atom);
  return byKind(b, a, convert, (atom) => b.scalar(FLOAT, atom));
}

function checked(name: FloatOperation): Lowering {
  return (b, args, site) => {
    const floats = args.map((arg) => toFloat(b, arg).atoms[0]);
    return b.scalar(FLOAT, ...b.emit({ op: "checked", name }, [site, ...floats], ["float"]));
  };
}

/** Whether all are ints, by a test that is quick and may miss those that needed a cell. */
export function areSmallInts(b: Builder, values: readonly TypedValue[]): Atom {
  const words = values.filter(({ type }) => type.kinds !== INT);
  if (b.frugal && words.length > 0) return boolAtom(false);
  return b.all(words.map(({ atoms }) => b.pure("isSmallInt", "bool", atoms[0])));
}

/** An int's float is NaN, so one test of the result vouches for both operands and for no overflow. */
function floatsFirst(
  b: Builder,
  name: FloatOperation,
  both: readonly TypedValue[],
  otherwise: (both: TypedValue[]) => TypedValue,
): TypedValue {
  const { number } = b.types;
  const raw = both.map((each) => ({ type: number, atoms: b.convert(each, number) }));
  const result = floatOp(b, name, raw[0].atoms[0], raw[1].atoms[0]);
  const isRight = b.pure("isFinite", "bool", result.atoms[0]);
  return b.branch(
    isRight,
    () => result,
    () => otherwise(raw),
    true,
  );
}

function arithmetic(onInts: PureOperation, onFloats: FloatOperation): Lowering {
  return (b, args, site) =>
    args.reduce((left, right) => {
      const both = [left, right];
      if (both.some(({ type }) => type.kinds === FLOAT)) return checked(onFloats)(b, both, site);
      const ofInts = (ints: readonly TypedValue[]): TypedValue =>
        intOp(b, onInts, ...ints.map((each) => b.assume(each, INT).atoms[0]));
      const byKinds = (raw: readonly TypedValue[]): TypedValue =>
        b.branch(
          b.all(raw.map((each) => b.test(each, INT))),
          () => ofInts(raw),
          () => checked(onFloats)(b, raw, site),
        );
      if (both.some(({ type }) => type.unbuilt)) {
        const hasInt = both.some(({ type }) => type.kinds === INT);
        return hasInt ? byKinds(both) : floatsFirst(b, onFloats, both, byKinds);
      }
      const operation = intAtom(FLOAT_OPERATIONS.indexOf(onFloats));
      return b.branch(
        areSmallInts(b, both),
        () => ofInts(both),
        () =>
          b.runtime("arithmetic", b.types.of(NUMBER), site, operation, b.word(left), b.word(right)),
        true,
      );
    });
}

/** The smallest int divided by -1 would trap, so -1 goes its own way. */
function division(
  usual: (b: Builder, a: Atom, divisor: Atom) => TypedValue,
  byMinusOne: (b: Builder, a: Atom) => TypedValue,
): Lowering {
  return (
    b,
    [
      dividend,
      {
        atoms: [divisor],
      },
    ],
    site,
  ) => {
    const [a] = dividend.atoms;
    if (divisor.kind === "int" && divisor.value > 0n) return usual(b, a, divisor);
    const special = (): TypedValue => {
      b.require(
        b.not(b.pure("eq", "bool", divisor, intAtom(0))),
        FAULTS.divisionByZero,
        site,
        dividend,
      );
      return byMinusOne(b, a);
    };
    const isSpecial = b.pure(
      "below",
      "bool",
      b.pure("add", "int", divisor, intAtom(1)),
      intAtom(2),
    );
    return b.branch(isSpecial, special, () => usual(b, a, divisor), false);
  };
}

function modulo(b: Builder, a: Atom, divisor: Atom): TypedValue {
  const positive = divisor.kind === "int" && divisor.value > 0n;
  if (positive && (divisor.value & (divisor.value - 1n)) === 0n) {
    return intOp(b, "and", a, intAtom(divisor.value - 1n));
  }
  const rest = b.pure("srem", "int", a, divisor);
  const isNegative = (atom: Atom): Atom => b.pure("lt", "bool", atom, intAtom(0));
  const wrongSign = positive
    ? isNegative(rest)
    : b.all([
        isNegative(b.pure("xor", "int", rest, divisor)),
        b.not(b.pure("eq", "bool", rest, intAtom(0))),
      ]);
  return intOp(b, "select", wrongSign, b.pure("add", "int", rest, divisor), rest);
}

/** `up` and `down` say, from the fraction that truncation dropped, whether to step that way. */
function rounding(up: [PureOperation, number], down: [PureOperation, number]): Lowering {
  return (b, [a], site) =>
    byKind(
      b,
      a,
      (atom) => b.scalar(INT, atom),
      (atom) => {
        const inRange = [
          b.pure("fle", "bool", floatAtom(-(2 ** 63)), atom),
          b.pure("flt", "bool", atom, floatAtom(2 ** 63)),
        ];
        b.require(b.all(inRange), FAULTS.intTooLarge, site, a);
        const whole = b.pure("floatToInt", "int", atom);
        const fraction = b.pure("fsub", "float", atom, b.pure("intToFloat", "float", whole));
        const step = (condition: Atom): Atom => b.pure("boolToInt", "int", condition);
        const raised =
          up[1] < 1
            ? b.pure("add", "int", whole, step(b.pure(up[0], "bool", floatAtom(up[1]), fraction)))
            : whole;
        if (down[1] <= -1) return b.scalar(INT, raised);
        return intOp(b, "sub", raised, step(b.pure(down[0], "bool", fraction, floatAtom(down[1]))));
      },
    );
}

function bitwise(name: PureOperation): Lowering {
  return (b, args) => args.reduce((left, right) => intOp(b, name, left.atoms[0], right.atoms[0]));
}

function shift(name: PureOperation): Lowering {
  return (b, args, site) => {
    b.require(
      b.pure("below", "bool", args[1].atoms[0], intAtom(64)),
      FAULTS.shiftCount,
      site,
      args[1],
    );
    return bitwise(name)(b, args, site);
  };
}

function negated(b: Builder, atom: Atom): TypedValue {
  return intOp(b, "sub", intAtom(0), atom);
}

function zero(b: Builder): TypedValue {
  return b.scalar(INT, intAtom(0));
}

const FRACTION_BITS = 52;
const EXPONENT_BIAS = 1023;

function bitsOf(b: Builder, a: TypedValue): Atom {
  return b.pure("floatToBits", "int", b.assume(a, FLOAT).atoms[0]);
}

export const NUMBER_PRIMITIVES = {
  "!add": arithmetic("add", "fadd"),
  "!mul": arithmetic("mul", "fmul"),
  "!sub": arithmetic("sub", "fsub"),
  "!div": checked("fdiv"),
  "!sqrt": checked("fsqrt"),
  "!neg": (b, [a]) =>
    byKind(
      b,
      a,
      (atom) => negated(b, atom),
      (atom) => floatOp(b, "fneg", atom),
    ),
  "!abs": (b, [a]) =>
    byKind(
      b,
      a,
      (atom) =>
        intOp(b, "select", b.pure("lt", "bool", atom, intAtom(0)), negated(b, atom).atoms[0], atom),
      (atom) => floatOp(b, "fabs", atom),
    ),
  "!quot": division((b, a, divisor) => intOp(b, "sdiv", a, divisor), negated),
  "!rem": division((b, a, divisor) => intOp(b, "srem", a, divisor), zero),
  "!mod": division(modulo, zero),
  _exponent: (b, [a]) => {
    const top = b.pure("lshr", "int", bitsOf(b, a), intAtom(FRACTION_BITS));
    return intOp(b, "sub", b.pure("and", "int", top, intAtom(0x7ff)), intAtom(EXPONENT_BIAS));
  },
  _twoTo: (b, [exponent]) => {
    const biased = b.pure("add", "int", b.assume(exponent, INT).atoms[0], intAtom(EXPONENT_BIAS));
    return floatOp(b, "bitsToFloat", b.pure("shl", "int", biased, intAtom(FRACTION_BITS)));
  },
  _hasMinus: (b, [a]) => b.scalar(BOOL, b.pure("lt", "bool", bitsOf(b, a), intAtom(0))),
  _canAdd: (b, args) => {
    const [sum] = floatOp(b, "fadd", ...args.map((each) => toFloat(b, each).atoms[0])).atoms;
    return b.scalar(BOOL, b.pure("isFinite", "bool", sum));
  },
  _intPower: (b, args, site) => {
    const [a, exponent] = args.map((arg) => b.assume(arg, INT));
    const [[base], [count]] = [a.atoms, exponent.atoms];
    if (count.kind === "int" && count.value === 2n) return intOp(b, "mul", base, base);
    b.require(b.pure("le", "bool", intAtom(0), count), FAULTS.negativePower, site, exponent);
    return b.scalar(INT, b.runtimeScalar("power", base, count));
  },
  "!toFloat": (b, [a]) => toFloat(b, a),
  "!floor": rounding(["fle", 1], ["flt", 0]),
  "!ceil": rounding(["flt", 0], ["fle", -1]),
  "!round": rounding(["fle", 0.5], ["fle", -0.5]),
  "!bitAnd": bitwise("and"),
  "!bitOr": bitwise("or"),
  "!bitXor": bitwise("xor"),
  "!shiftLeft": shift("shl"),
  "!shiftRight": shift("lshr"),
} satisfies Record<string, Lowering>;
