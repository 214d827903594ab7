// The first pass: a resolved program to the typed form.
import {
  ANY,
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  KIND_NAMES,
  LIST,
  MAP,
  NAME,
  SET,
  STRING,
  UNIT,
  UNSET,
} from "../../core/contract/kinds.js";
import type { Constant } from "../../core/resolve/operations.js";
import type { Program } from "../../core/resolve/program.js";
import { IMMEDIATES, nameWord } from "../layout.js";
import { boolAtom, intAtom, type TypedProgram, wordAtom } from "../typed/form.js";
import type { Builder, TypedValue } from "./builder.js";
import { Calls } from "./calls.js";
import { compileEntry } from "./entry.js";
import { Instances, type Template } from "./instances.js";
import { type Context, ProcedureCompiler } from "./procedure.js";
import { markRecursions } from "./recursions.js";
import { LAZY } from "./type.js";
import { Types } from "./types.js";

/** A program with more edges than this gets no fast paths for ints, to save time. */
const MOST_SITES_WITH_FAST_PATHS = 8000;

function constantValue(b: Builder, constant: Constant, names: Map<string, number>): TypedValue {
  const empty = (kind: number, word: number): TypedValue => ({
    type: b.types.seq(kind, b.types.never),
    atoms: [wordAtom(word)],
  });
  switch (constant.kind) {
    case "int":
    case "site":
      return b.scalar(INT, intAtom(constant.value));
    case "float":
      return b.scalar(FLOAT, constant);
    case "bool":
      return b.scalar(BOOL, boolAtom(constant.value));
    case "string":
      return b.scalar(STRING, { kind: "string", value: constant.value });
    // An executable has no host, so no name is ever resolved to one.
    case "host":
    case "name":
      if (!names.has(constant.value)) names.set(constant.value, names.size);
      return b.scalar(NAME, wordAtom(nameWord(names.get(constant.value) as number)));
    case "function":
      return { type: b.types.closure(constant.lambda, []), atoms: [] };
    case "unit":
      return b.scalar(UNIT);
    case "unset":
      return constant.isUnread ? { type: b.types.never, atoms: [] } : b.scalar(UNSET);
    case "nil":
      return empty(LIST, IMMEDIATES.NIL);
    case "emptySet":
      return empty(SET, IMMEDIATES.EMPTY_SET);
    case "emptyMap":
      return empty(MAP, IMMEDIATES.EMPTY_MAP);
  }
}

export function specialise(program: Program): TypedProgram {
  const types = new Types();
  const instances = new Instances(types, program.sites.length > MOST_SITES_WITH_FAST_PATHS);
  // The runtime expects the names of the kinds first.
  const names = new Map([...new Set(KIND_NAMES)].map((name, index) => [name, index]));
  const calls: Calls = new Calls(
    instances,
    (procedure) => (builder, parameters, self) =>
      new ProcedureCompiler(context, builder, self, procedure).compile(parameters),
  );
  const context: Context = { calls, constant: (b, constant) => constantValue(b, constant, names) };
  const entry: Template = {
    name: "entry",
    size: 0,
    receive: (_builder, word, [type]) => [{ type, atoms: [word] }],
    compile: (builder, [input], self) =>
      compileEntry(program, calls, { builder, self, tail: false }, input),
  };
  const { code } = instances.request(entry, [types.of((ANY & ~FUNCTION) | LAZY)]);
  instances.solve();
  return {
    entry: code,
    names: [...names.keys()],
    recursions: markRecursions(code, program.sites.length),
  };
}
