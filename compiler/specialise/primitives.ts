// Every primitive, for arguments whose kinds have been checked.

import { BUILTINS } from "../../core/builtins/builtins.js";
import { argumentFault, FAULTS } from "../../core/contract/faults.js";
import {
  ARRAY,
  BOOL,
  INT,
  type Kinds,
  LIST,
  MAP,
  NAME,
  NUMBER,
  SET,
  STRING,
  TUPLE,
  UNIT,
  UNSET,
} from "../../core/contract/kinds.js";
import type { Primitive } from "../../core/resolve/operations.js";
import { IMMEDIATES } from "../layout.js";
import { RUNTIME_FUNCTIONS, type RuntimeName } from "../runtime-functions.js";
import { type Atom, intAtom, wordAtom } from "../typed/form.js";
import { ARRAY_PRIMITIVES, arraySize, putElement } from "./arrays.js";
import { type Builder, Diverged, type TypedValue } from "./builder.js";
import { COMPARISON_PRIMITIVES } from "./comparisons.js";
import { callExtern } from "./externs.js";
import { LIST_PRIMITIVES } from "./lists.js";
import { type Lowering, NUMBER_PRIMITIVES } from "./numbers.js";
import { fieldOr, RECORD_PRIMITIVES, withField } from "./records.js";
import { stringSize } from "./strings.js";
import type { Type } from "./type.js";

/**
 * A primitive that is one call of the runtime, and gives a value with no parts, or a list of values
 * of the `element` kinds that have none. The type of any other result must say what its parts are.
 */
function byRuntime(name: RuntimeName, kinds: Kinds, element: Kinds = 0): Lowering {
  return (b, args) => {
    const { parameters, result } = RUNTIME_FUNCTIONS[name];
    const atoms = args.map((arg, at) => (parameters[at] === "int" ? arg.atoms[0] : b.word(arg)));
    if (result === "int") return b.scalar(INT, b.runtimeScalar(name, ...atoms));
    return b.runtime(
      name,
      element ? b.types.seq(kinds, b.types.of(element)) : b.types.of(kinds),
      ...atoms,
    );
  };
}

/** A call of the runtime that gives its tuple for a pattern: names, groups, program and prefix. */
function compiledRegex(name: RuntimeName, kinds: Kinds): Lowering {
  return (b, args) => {
    const { types } = b;
    const [string, int] = [types.of(STRING), types.of(INT)];
    const fields = [types.seq(LIST, types.tuple([string, int])), int, string, string];
    const atoms = args.map((arg) => (arg.type === int ? arg.atoms[0] : b.word(arg)));
    return b.runtime(name, types.make({ kinds, fields }), ...atoms);
  };
}

function changeCase(upper: boolean): Lowering {
  return (b, [text]) => b.runtime("change_case", text.type, text.atoms[0], intAtom(Number(upper)));
}

const size: Lowering = (b, [value], site) => {
  const { kinds, fields } = value.type;
  if (kinds === UNIT) return b.scalar(INT, intAtom(0));
  if (kinds === ARRAY) return b.scalar(INT, arraySize(b, value.atoms[0]));
  if (kinds === STRING) return b.scalar(INT, stringSize(b, value.atoms[0]));
  if (kinds !== TUPLE) return byRuntime("size", INT)(b, [value], site);
  return b.scalar(INT, fields ? intAtom(fields.length) : b.pure("cellSize", "int", value.atoms[0]));
};

const tupleElement: Lowering = (b, [value, index], site) => {
  const [at] = index.atoms;
  const refuseUnless = (condition: Atom): void =>
    b.require(condition, FAULTS.tupleIndex, site, value, index);
  refuseUnless(b.test(value, TUPLE));
  const tuple = b.assume(value, TUPLE);
  const { fields, unbuilt } = tuple.type;
  const fixed = at.kind === "int" ? Number(at.value) : undefined;
  if (fields && fixed !== undefined && fields[fixed])
    return b.elementsOf(tuple, fields.length, [fixed])[0];
  // Every tuple has two elements.
  if (fixed !== 0 && fixed !== 1)
    refuseUnless(b.pure("below", "bool", at, size(b, [tuple], site).atoms[0]));
  const parts =
    unbuilt && tuple.atoms.some(({ kind }) => kind === "variable") ? b.partsOf(tuple) : [];
  const pick = (start: number, end: number): TypedValue => {
    const middle = (start + end) >> 1;
    if (end - start === 1) return parts[start];
    return b.branch(
      b.pure("lt", "bool", at, intAtom(middle)),
      () => pick(start, middle),
      () => pick(middle, end),
    );
  };
  if (parts.length > 0) return pick(0, parts.length);
  const built = b.build(tuple);
  return b.load(built.atoms[0], at, b.types.fieldOf(built.type));
};

/** The value of `key`, or `unset`. A set's values are all `()`. */
function lookup(b: Builder, keyed: TypedValue, key: TypedValue, site: Atom): TypedValue {
  const { types } = b;
  const ofMap =
    keyed.type.kinds & MAP ? types.fieldOf(types.elementOf(keyed.type), 1) : types.never;
  const type = types.join(ofMap, types.of(keyed.type.kinds & SET ? UNSET | UNIT : UNSET));
  return b.runtime("lookup", type, site, keyed.atoms[0], b.word(key));
}

function extended({ types }: Builder, { type }: TypedValue, element: Type): Type {
  return types.join(type, types.seq(type.kinds, element));
}

function get(b: Builder, [map, key, fallback]: readonly TypedValue[], site: Atom): TypedValue {
  return fieldOr(b, map, key, b.types.fieldOf(b.types.elementOf(map.type), 1), () => {
    const found = lookup(b, map, key, site);
    return b.branch(
      b.test(found, UNSET),
      () => fallback ?? b.fail(FAULTS.missingKey, site, map, key),
      () => b.assume(found, ~UNSET),
    );
  });
}

const slice: Lowering = (b, [whole, from, to]) => {
  const part = (name: RuntimeName, kind: Kinds): TypedValue => {
    const value = b.assume(whole, kind);
    const type = b.types.seq(kind, b.types.elementOf(value.type));
    return b.runtime(name, type, b.word(value), from.atoms[0], to.atoms[0]);
  };
  const ofSeq = (): TypedValue =>
    b.branch(
      b.test(whole, ARRAY),
      () => part("array_slice", ARRAY),
      () => part("list_slice", LIST),
    );
  return b.branch(b.test(whole, STRING), () => part("slice", STRING), ofSeq);
};

export const PRIMITIVES: Readonly<Record<Exclude<Primitive, "_defer" | "_index">, Lowering>> = {
  ...NUMBER_PRIMITIVES,
  ...COMPARISON_PRIMITIVES,
  ...LIST_PRIMITIVES,
  ...ARRAY_PRIMITIVES,
  ...RECORD_PRIMITIVES,

  "!kind": byRuntime("kind", NAME),
  "!tupEl": tupleElement,
  "!unpack": (b, [tuple, wanted], site) => {
    const fits = b.pure("eq", "bool", size(b, [tuple], site).atoms[0], wanted.atoms[0]);
    b.require(fits, FAULTS.unpackSize, site, tuple, wanted);
    return tuple;
  },
  "!fail": (b, [message], site) => {
    b.runtimeScalar("fail_with", site, b.word(message));
    throw new Diverged();
  },
  "!trace": (b, [value]) => {
    b.runtimeScalar("trace", b.word(value));
    return value;
  },
  _size: size,

  "!get": get,
  _step: (b, [holder, key, unit], site) => {
    const fits = b.test(holder, BUILTINS["!lookup"].shape.c);
    b.require(fits, argumentFault("!lookup", 0, 2), site, holder);
    b.require(b.test(holder, MAP | UNIT), FAULTS.indexKind, site, holder, key);
    return b.branch(
      b.test(holder, MAP),
      () => get(b, [b.assume(holder, MAP), key, unit], site),
      () => unit,
    );
  },
  "!has": (b, [keyed, key], site) =>
    b.scalar(BOOL, b.not(b.test(lookup(b, keyed, key, site), UNSET))),
  "!put": (b, [c, key, value], site) => {
    const entry = b.types.tuple([key.type, value.type]);
    return b.branch(
      b.test(c, ARRAY),
      () => putElement(b, [b.assume(c, ARRAY), key, value], site),
      () => {
        const map = b.assume(c, MAP);
        const type = withField(b.types, map.type, key, value.type) ?? extended(b, map, entry);
        return b.runtime("put", type, site, map.atoms[0], b.word(key), b.word(value));
      },
    );
  },
  "!insert": (b, [set, key], site) =>
    b.runtime(
      "put",
      extended(b, set, key.type),
      site,
      set.atoms[0],
      b.word(key),
      wordAtom(IMMEDIATES.UNIT),
    ),
  "!remove": (b, [keyed, key], site) =>
    b.runtime(
      "remove",
      b.types.make({ ...keyed.type, record: undefined }),
      site,
      keyed.atoms[0],
      b.word(key),
    ),
  _member: (b, [keyed, key], site) => {
    const element = b.types.elementOf(keyed.type);
    const type = keyed.type.kinds === MAP ? b.types.fieldOf(element, 0) : element;
    return b.runtime("member", type, site, keyed.atoms[0], b.word(key));
  },
  _last: (b, [keyed]) => b.runtime("last", b.types.elementOf(keyed.type), keyed.atoms[0]),

  "!show": byRuntime("show", STRING),
  "!toString": (b, args, site) =>
    b.branch(
      b.test(args[0], STRING),
      () => b.assume(args[0], STRING),
      () => byRuntime("show", STRING)(b, args, site),
    ),
  "!toNumber": byRuntime("to_number", NUMBER | UNIT),
  "!toFixed": (b, args, site) => {
    b.require(
      b.pure("below", "bool", args[1].atoms[0], intAtom(21)),
      FAULTS.decimals,
      site,
      args[1],
    );
    return byRuntime("to_fixed", STRING)(b, args, site);
  },
  "!split": byRuntime("split", LIST, STRING),
  "!words": byRuntime("words", LIST, STRING),
  "!trim": byRuntime("trim", STRING),
  "!slice": slice,
  "!indexOf": byRuntime("index_of", INT),
  "!toCodes": byRuntime("to_codes", LIST, INT),
  "!asciiLower": changeCase(false),
  "!asciiUpper": changeCase(true),
  _append: byRuntime("append", STRING),
  _join: byRuntime("join", STRING),
  _repeat: (b, [text, count], site) =>
    b.runtime("repeat", b.types.of(STRING), site, b.word(text), count.atoms[0]),
  _fromCodes: byRuntime("from_codes", STRING),
  _isAscii: (b, [text]) =>
    b.scalar(BOOL, b.pure("eq", "bool", b.runtimeScalar("is_ascii", b.word(text)), intAtom(1))),
  _asciiAt: byRuntime("ascii_at", INT),
  _between: byRuntime("between", STRING),
  _regexLoad: compiledRegex("regex_load", TUPLE),
  _regexRecall: compiledRegex("regex_recall", TUPLE | UNIT),
  // One with no default is a string, which the runtime has made sure of.
  _param: (b, [index, , fallback]) => {
    const type = fallback.type.kinds === UNIT ? b.types.of(STRING) : fallback.type;
    return b.runtime("param", type, index.atoms[0], b.word(fallback));
  },
  _extern: callExtern,
  _regexFind: byRuntime("regex_find", LIST, INT),
};
