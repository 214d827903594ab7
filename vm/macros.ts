// Runs macros for the front end: hands them edges as data, and reads back what they give.

import type { Analysis } from "../core/check/scope.js";
import type { Fault } from "../core/contract/faults.js";
import { FLOAT, FUNCTION, INT, STRING } from "../core/contract/kinds.js";
import { resolveMacro } from "../core/front-end.js";
import { MAX_MACRO_STEPS, type MacroEngine } from "../core/modules/macros.js";
import type { Program } from "../core/resolve/program.js";
import { type Code, fold, type MacroCall, type NameCode, partsOfCode } from "../gg/desugar/code.js";
import { isName } from "../gg/tokens.js";
import { callToEnd, within } from "./run.js";
import { type Limits, pay, Run, UNLIMITED } from "./runtime/control/budget.js";
import { fail } from "./runtime/control/failure.js";
import { Cursor } from "./runtime/lists.js";
import { floatOf, intOf, type Numeric, toDouble } from "./runtime/numbers.js";
import { paidUnits, textOf } from "./runtime/text/strings.js";
import {
  type Int,
  InternedName,
  kindOf,
  List,
  listOf,
  type RuntimeValue,
  type Text,
} from "./runtime/values.js";
import { Linker } from "./tiers/linker.js";

const NOT_A_FUNCTION: Fault = { code: "type", text: "!macro needs a function, but got $1" };

function refuse(value: RuntimeValue, what: string = "an edge as data"): never {
  const hint = "`!code < …` makes an edge, and `('literal, 5)` is the one for a number or a string";
  return fail({ code: "form", text: `the macro's result needs ${what}, but has $1`, hint }, value);
}

function elementsOf(list: RuntimeValue): RuntimeValue[] {
  if (!(list instanceof List)) refuse(list, "a list");
  const elements: RuntimeValue[] = [];
  const cursor = new Cursor(list);
  for (let next = cursor.next(); next !== undefined; next = cursor.next()) elements.push(next);
  return elements;
}

const SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({ literal: 2, name: 3, tuple: 2, call: 3, graph: 2 }),
);

/** One run's argument and result. What the macro hands back untouched keeps its place in the text. */
class Exchange {
  private readonly codes: Map<RuntimeValue, Code> = new Map();
  private readonly marks: Set<bigint> = new Set();
  /** For a name that the macro has taken apart and put together again. */
  private readonly origins: Map<string, NameCode["origin"]> = new Map();
  private readonly parts: Map<RuntimeValue, RuntimeValue[]> = new Map();

  constructor(private readonly markFor: (written: bigint) => number) {}

  write(argument: Code): RuntimeValue {
    return fold(argument, partsOfCode, (code, made: (part: Code) => RuntimeValue) => {
      pay(1 + partsOfCode(code).length);
      const value = [InternedName.of(code.kind), ...this.fieldsOf(code, made)];
      this.codes.set(value, code);
      return value;
    });
  }

  read(result: RuntimeValue): Code {
    return fold(
      result,
      (value) => this.partsOf(value),
      (value, made) => this.codeOf(value as RuntimeValue[], made),
      this.codes,
    );
  }

  private fieldsOf(code: Code, made: (part: Code) => RuntimeValue): RuntimeValue[] {
    if (code.kind === "name") {
      const key = `${code.mark} ${code.text}`;
      if (!this.origins.has(key)) this.origins.set(key, code.origin);
      this.marks.add(BigInt(code.mark));
      return [textOf(code.text), code.mark];
    }
    if (code.kind === "literal") {
      const { value } = code;
      if (typeof value === "string") return [textOf(paidUnits(value))];
      return [typeof value === "bigint" ? intOf(value) : floatOf(value)];
    }
    if (code.kind === "graph") return [listOf(code.bindings.map((pair) => pair.map(made)))];
    const parts = partsOfCode(code).map(made);
    return code.kind === "tuple" ? [listOf(parts)] : parts;
  }

  /** Checks the outermost level. The parts of a graph are its names and edges, in turn. */
  private partsOf(value: RuntimeValue): RuntimeValue[] {
    const [tag, ...fields] = Array.isArray(value) && value.length <= 3 ? value : [null];
    if (!(tag instanceof InternedName) || SIZES.get(tag.text) !== fields.length + 1) refuse(value);
    pay(1);
    let parts = tag.text === "call" ? fields : [];
    if (tag.text === "tuple") parts = elementsOf(fields[0]);
    if (tag.text === "graph") {
      parts = elementsOf(fields[0]).flatMap((pair) =>
        Array.isArray(pair) && pair.length === 2 ? pair : refuse(pair, "a name and its edge"),
      );
    }
    this.parts.set(value, parts);
    return parts;
  }

  private codeOf(value: RuntimeValue[], made: (part: RuntimeValue) => Code): Code {
    const [tag, first, second] = value;
    const given = this.parts.get(value) as RuntimeValue[];
    const parts = given.map(made);
    switch ((tag as InternedName).text) {
      case "literal":
        return { kind: "literal", value: literalOf(first) };
      case "name":
        return this.nameOf(first, second);
      case "tuple":
        return { kind: "tuple", elements: parts };
      case "call":
        return { kind: "call", callee: parts[0], argument: parts[1] };
    }
    const bindings = Array.from({ length: parts.length / 2 }, (_, at) => {
      const name = parts[2 * at];
      if (name.kind !== "name" || !isName(name.text)) refuse(given[2 * at], "a name to bind");
      return [name, parts[2 * at + 1]] as const;
    });
    return { kind: "graph", bindings, place: undefined };
  }

  private nameOf(spelling: RuntimeValue, given: RuntimeValue): NameCode {
    const text = kindOf(spelling) === STRING ? paidUnits(spelling as Text) : "";
    const parts = text.split(".");
    if (parts.length > 2 || !parts.every(isName)) refuse(spelling, "the text of a name");
    if (kindOf(given) !== INT) refuse(given, "an int for a mark");
    const written = BigInt(given as Int);
    const mark = this.marks.has(written) ? Number(written) : this.markFor(written);
    return { kind: "name", text, mark, origin: this.origins.get(`${mark} ${text}`) };
  }
}

function literalOf(value: RuntimeValue): bigint | number | string {
  const kind = kindOf(value);
  if (kind === INT) return BigInt(value as Int);
  if (kind === FLOAT) return toDouble(value as Numeric);
  return kind === STRING ? paidUnits(value as Text) : refuse(value, "a number or a string");
}

/** Gives what `analyse` takes as its option `macros`. `scope` has the values that macros may use. */
export function macroEngine(
  limits: Limits = UNLIMITED,
  scope: ReadonlyMap<string, RuntimeValue> = new Map(),
): () => MacroEngine {
  return () => {
    const run = new Run({ ...limits, maxSteps: Math.min(limits.maxSteps, MAX_MACRO_STEPS) });
    return {
      compile: (analysis: Analysis): Program => resolveMacro(analysis, scope),
      pay: (steps: number): void => within(run, pay, steps),
      load(program: Program): MacroCall {
        const macro = within(run, callToEnd, [new Linker(program, scope).main(), null]);
        if (kindOf(macro) !== FUNCTION) {
          within(run, (value) => fail(NOT_A_FUNCTION, value), macro);
        }
        return (argument, markFor) =>
          within(
            run,
            (exchange) => exchange.read(callToEnd([macro, exchange.write(argument)])),
            new Exchange(markFor),
          );
      },
    };
  };
}

/** For a tool that only looks at a program, and so shows no traces. */
export const quietMacros: () => MacroEngine = macroEngine({
  ...UNLIMITED,
  trace: (): undefined => undefined,
});
