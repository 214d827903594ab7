// Calls, closures and thunks. Every call becomes a direct one: a function value is a number
// and its captures, and a call of an unknown function branches on that number.

import { FAULTS } from "../../core/contract/faults.js";
import { BOOL, FLOAT, FUNCTION, INT, LIST, NUMBER, UNIT } from "../../core/contract/kinds.js";
import type { Lambda } from "../../core/resolve/operations.js";
import type { Procedure } from "../../core/schedule/code.js";
import { procedureOf } from "../../core/schedule/schedule.js";
import { arityOf } from "../../core/schedule/spread.js";
import { IMMEDIATES } from "../layout.js";
import { type Atom, intAtom, isCounted, type Representation, wordAtom } from "../typed/form.js";
import { type Builder, Diverged, splitAtoms, type TypedValue } from "./builder.js";
import { countersOf } from "./counters.js";
import { generationsOf, type Instance, type Instances, type Template } from "./instances.js";
import { type ClosureType, isWide, LAZY, type Type, wordFor } from "./type.js";

/** Where a call is made from. */
export interface Caller {
  readonly builder: Builder;
  readonly self: Instance;
  readonly tail: boolean;
}

const SCALAR_KINDS: Partial<Record<Representation, number>> = {
  int: INT,
  float: FLOAT,
  bool: BOOL,
};

/** Values whose registers were each stored as a word, which `wordAt` fetches. */
export function fromWords(
  builder: Builder,
  types: readonly Type[],
  wordAt: (index: number, fields: readonly Representation[]) => Atom,
): TypedValue[] {
  const layout = types.flatMap((type) => type.layout);
  const fields = layout.map((each) =>
    each in SCALAR_KINDS ? wordFor(SCALAR_KINDS[each] ?? 0) : each,
  );
  const atoms = layout.map((each, at) => {
    const field = wordAt(at, fields);
    const kind = SCALAR_KINDS[each];
    if (kind) return builder.fromWord(field, builder.types.of(kind)).atoms[0];
    return isCounted(each) ? field : builder.pure("copy", "word", field);
  });
  return splitAtoms(atoms, types);
}

/** A thunk gets the registers of its captures in one cell, or as the word itself if one. */
function receiveCaptures(builder: Builder, word: Atom, types: readonly Type[]): TypedValue[] {
  return fromWords(builder, types, (at, fields) =>
    fields.length === 1
      ? word
      : builder.emit({ op: "load", fields }, [word, intAtom(at)], [fields[at]])[0],
  );
}

export class Calls {
  private readonly templates: Map<Procedure, Template> = new Map();
  private readonly thunks: Map<Lambda, Template> = new Map();
  private readonly dispatchers: Map<number, Template> = new Map();

  constructor(
    private readonly instances: Instances,
    private readonly compile: (procedure: Procedure) => Template["compile"],
  ) {}

  /** Calls a procedure with the values of its parameters. */
  call(caller: Caller, procedure: Procedure, args: readonly TypedValue[]): TypedValue {
    const { builder } = caller;
    const template = this.templateOf(procedure);
    const counters = template === caller.self.template ? [] : countersOf(procedure);
    const unsure = counters.filter(
      (at) => args[at].type.kinds & INT && args[at].type.kinds & FLOAT,
    );
    if (unsure.length === 0) return this.invoke(caller, template, args);
    // A loop's counter is nearly always an int. Finding that out here keeps the test out of it.
    const asInts = (): TypedValue[] =>
      args.map((arg, at) => (unsure.includes(at) ? builder.assume(arg, INT) : arg));
    return builder.branch(
      builder.all(unsure.map((at) => builder.test(args[at], INT))),
      () => this.invoke(caller, template, asInts()),
      () => this.invoke(caller, template, args),
      true,
    );
  }

  /** Calls any value with one argument, or with the tuple of several. */
  apply(caller: Caller, callee: TypedValue, args: readonly TypedValue[], site: Atom): TypedValue {
    const { builder } = caller;
    const refuse = (): TypedValue =>
      builder.branch(
        builder.test(callee, NUMBER),
        () => builder.fail(FAULTS.numberCalled, site, callee),
        () => builder.fail(FAULTS.notCallable, site, callee),
      );
    const proceed = (): TypedValue => {
      const target = builder.assume(callee, FUNCTION);
      const { closures, unbuilt } = target.type;
      if (closures && unbuilt)
        return this.enter(caller, closures[0].lambda, builder.partsOf(target), args, site);
      if (closures) return this.dispatch(caller, target, closures, args, site);
      const parameters = [
        target,
        builder.scalar(INT, site),
        ...args.map((arg) => builder.build(arg)),
      ];
      return this.invoke(caller, this.dispatcherFor(args.length), parameters);
    };
    return builder.branch(builder.test(callee, FUNCTION), proceed, refuse);
  }

  /** A lazy list whose first use calls `lambda`. */
  defer({ builder, self }: Caller, lambda: Lambda, captures: readonly TypedValue[]): TypedValue {
    const thunk = this.instances.request(
      this.thunkFor(lambda),
      captures.map(({ type }) => type),
      self,
    );
    const words = captures
      .flatMap((capture, at) => builder.convert(capture, thunk.parameters[at]))
      .map((atom) => builder.wordOfAtom(atom));
    const held =
      words.length > 1 ? builder.make("TUPLE", words) : (words[0] ?? wordAtom(IMMEDIATES.UNIT));
    const cell = builder.make("LAZY", [{ kind: "thunk", target: thunk.code }, held]);
    return {
      type: builder.types.seq(LIST | LAZY, builder.types.elementOf(thunk.result)),
      atoms: [cell],
    };
  }

  /** Calls `lambda` with its captures and one argument, or the tuple of several. */
  enter(
    caller: Caller,
    lambda: Lambda,
    captures: readonly TypedValue[],
    args: readonly TypedValue[],
    site: Atom,
  ): TypedValue {
    const { builder } = caller;
    const first = lambda.takesSite ? [builder.scalar(INT, site)] : captures;
    const elements =
      args.length === 1 && args[0].type.unbuilt === "tuple" ? builder.partsOf(args[0]) : args;
    const spread = elements.length > 1 && elements.length === arityOf(lambda);
    const rest = spread ? elements : args.length > 1 ? [builder.tuple(args)] : args;
    return this.call(caller, procedureOf(lambda, spread), [...first, ...rest]);
  }

  private invoke(
    { builder, self, tail }: Caller,
    template: Template,
    given: readonly TypedValue[],
  ): TypedValue {
    const nests = !tail && generationsOf(template, self) > 0;
    const args = given.map((arg) => (nests && isWide(arg.type) ? builder.build(arg) : arg));
    if (nests) self.nests = true;
    const callee = this.instances.request(
      template,
      args.map(({ type }) => type),
      self,
    );
    const { result: type, parameters, code: target } = callee;
    const atoms = builder.emit(
      { op: "call", target, tail },
      args.flatMap((arg, at) => builder.convert(arg, parameters[at])),
      type.layout,
    );
    if (type === builder.types.never) throw new Diverged();
    return { type, atoms };
  }

  /** Branches, by halves, to whichever of `closures` the cell `callee` is. */
  private dispatch(
    caller: Caller,
    callee: TypedValue,
    closures: readonly ClosureType[],
    args: readonly TypedValue[],
    site: Atom,
  ): TypedValue {
    const { builder } = caller;
    const [cell] = callee.atoms;
    const [number] = builder.emit({ op: "load" }, [cell, intAtom(0)], ["word"]);
    const among = (start: number, end: number): TypedValue => {
      if (start === end) throw new Diverged();
      const middle = (start + end) >> 1;
      const { lambda, captures } = closures[middle];
      if (end - start > 1) {
        const pivot = builder.wordOfAtom(intAtom(builder.types.numberOf(lambda)));
        const below = builder.pure("lt", "bool", number, pivot);
        return builder.branch(
          below,
          () => among(start, middle),
          () => among(middle, end),
        );
      }
      const fields = ["word" as const, ...captures.map(({ kinds }) => wordFor(kinds))];
      const values = captures.map((type, at) => builder.load(cell, intAtom(at + 1), type, fields));
      return this.enter(caller, lambda, values, args, site);
    };
    return among(0, closures.length);
  }

  private templateOf(procedure: Procedure): Template {
    return obtain(this.templates, procedure, () => ({
      name: procedure.lambda.name,
      place: procedure.lambda.place,
      size: procedure.size,
      compile: this.compile(procedure),
    }));
  }

  private thunkFor(lambda: Lambda): Template {
    return obtain(this.thunks, lambda, () => {
      const procedure = procedureOf(lambda, false);
      const compile = this.compile(procedure);
      return {
        name: `${lambda.name}.thunk`,
        place: lambda.place,
        size: procedure.size,
        receive: receiveCaptures,
        compile: (builder, captures, self) =>
          compile(builder, [...captures, builder.scalar(UNIT)], self),
      };
    });
  }

  private dispatcherFor(count: number): Template {
    return obtain(this.dispatchers, count, () => ({
      name: "apply",
      size: 0,
      single: true,
      compile: (builder, [callee, site, ...args], self) => {
        const closures = [...this.instances.escapedClosures(self)]
          .map(([lambda, captures]) => ({ lambda, captures }))
          .sort((a, b) => builder.types.numberOf(a.lambda) - builder.types.numberOf(b.lambda));
        return this.dispatch({ builder, self, tail: true }, callee, closures, args, site.atoms[0]);
      },
    }));
  }
}

function obtain<K>(map: Map<K, Template>, key: K, create: () => Template): Template {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Template;
}
