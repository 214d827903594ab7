// Compiles one procedure for given types of arguments, narrowing them as its tests pass.

import { BUILTINS, type BuiltinName, isBuiltin } from "../../core/builtins/builtins.js";
import { argumentFault, FAULTS, kindChecks } from "../../core/contract/faults.js";
import {
  ARRAY,
  BOOL,
  INT,
  KIND_NAMES,
  type Kinds,
  MAP,
  STRING,
  TUPLE,
  UNIT,
} from "../../core/contract/kinds.js";
import { edgeOf } from "../../core/contract/profile.js";
import type { Constant, Lambda } from "../../core/resolve/operations.js";
import type {
  Block,
  If,
  Operand,
  Procedure,
  Statement,
  Variable,
} from "../../core/schedule/code.js";
import { procedureOf } from "../../core/schedule/schedule.js";
import { type Atom, intAtom } from "../typed/form.js";
import { ScopedMap } from "../typed/walk.js";
import { type Builder, Diverged, type TypedValue } from "./builder.js";
import type { Caller, Calls } from "./calls.js";
import { truthOf } from "./comparisons.js";
import { fuse } from "./fusion.js";
import type { Instance } from "./instances.js";
import { wholeLibrary } from "./library.js";
import { open } from "./lists.js";
import { type Pipeline, pipelinesOf } from "./pipelines.js";
import { PRIMITIVES } from "./primitives.js";
import { inCell, onKnownShape } from "./records.js";
import { letterOr } from "./strings.js";

export interface Context {
  readonly calls: Calls;
  constant(builder: Builder, constant: Constant): TypedValue;
}

/** What a condition says of a variable's kind when it is true. */
interface KindTest {
  readonly subject: Operand;
  readonly kinds: Kinds;
  readonly size?: number;
  readonly negated?: boolean;
}

/** The site of what cannot fail. */
const NO_SITE: Atom = intAtom(-1);

export class ProcedureCompiler {
  private readonly values: ScopedMap<Variable, TypedValue> = new ScopedMap();
  private readonly definitions: Map<Operand, Statement> = new Map();
  private readonly pipelines: ReadonlyMap<Statement, Pipeline>;
  private readonly tests: Map<Operand, KindTest> = new Map();

  constructor(
    private readonly context: Context,
    private readonly b: Builder,
    private readonly self: Instance,
    private readonly procedure: Procedure,
  ) {
    this.pipelines = pipelinesOf(procedure);
  }

  compile(parameters: readonly TypedValue[]): TypedValue {
    const { lambda } = this.procedure;
    if (lambda.place) this.b.edge = { lambda, at: lambda.place };
    this.bind(this.procedure.parameters, parameters);
    return this.block(this.procedure.body)[0];
  }

  private bind(variables: readonly Variable[], values: readonly TypedValue[]): void {
    for (const [at, variable] of variables.entries()) this.values.set(variable, values[at]);
  }

  private valueOf(operand: Operand): TypedValue {
    const value = this.passedOn(operand);
    if (value.type.kinds === 0) throw new Diverged();
    return value;
  }

  /** As `valueOf`, but it may be an edge that has not been evaluated, and that nothing will read. */
  private passedOn(operand: Operand): TypedValue {
    if (operand.kind !== "variable") return this.context.constant(this.b, operand);
    return this.values.get(operand) as TypedValue;
  }

  private block({ statements, results }: Block): TypedValue[] {
    const { edge } = this.b;
    for (let at = 0; at < statements.length; at++) {
      this.b.edge = edgeOf(this.procedure.lambda, statements[at]) ?? this.b.edge;
      const pipeline = this.pipelines.get(statements[at]);
      const caller = { builder: this.b, self: this.self, tail: false };
      const fused =
        pipeline && fuse(pipeline, this.context.calls, caller, (operand) => this.valueOf(operand));
      if (fused) at += 2 * pipeline.stages.length;
      const statement = statements[at];
      this.bind(statement.results, fused ? [fused] : this.statement(statement));
      this.definitions.set(statement.results[0], statement);
    }
    this.b.edge = edge;
    return results.map((operand, at) =>
      at === 0 ? this.valueOf(operand) : this.passedOn(operand),
    );
  }

  private assume(operand: Operand, kinds: Kinds, size?: number): TypedValue {
    const value = this.b.assume(this.valueOf(operand), kinds, size);
    if (operand.kind === "variable") this.values.set(operand, value);
    return value;
  }

  private checkArguments(builtin: BuiltinName, args: readonly Operand[], site: Atom): void {
    for (const { index, kinds } of kindChecks(builtin, args.length)) {
      const value = this.valueOf(args[index]);
      const passes = this.b.test(value, kinds);
      if (passes.kind === "bool" && passes.value) continue;
      this.b.require(passes, argumentFault(builtin, index, args.length), site, value);
      this.assume(args[index], kinds);
    }
  }

  private statement(statement: Statement): readonly TypedValue[] {
    const site = statement.site ? this.valueOf(statement.site).atoms[0] : NO_SITE;
    if (statement.op === "if") return this.branch(statement);
    if (statement.op !== "unpack") return [this.expression(statement, site)];
    const { b } = this;
    const { args, size, indexes } = statement;
    const value = this.valueOf(args[0]);
    b.require(
      b.test(value, TUPLE, size),
      FAULTS.unpackSize,
      site,
      value,
      b.scalar(INT, intAtom(size)),
    );
    return b.elementsOf(this.assume(args[0], TUPLE, size), size, indexes);
  }

  private expression(
    statement: Exclude<Statement, { op: "if" | "unpack" }>,
    site: Atom,
  ): TypedValue {
    const { b, self, context } = this;
    const caller = { builder: b, self, tail: statement.tail === true };
    const builtin =
      "builtin" in statement ? statement.builtin : "name" in statement && statement.name;
    if (builtin && isBuiltin(builtin)) this.checkArguments(builtin, statement.args, site);
    const args = statement.args.map((operand) => this.valueOf(operand));
    switch (statement.op) {
      case "tuple":
        return b.tuple(args);
      case "closure":
        return b.compose(
          b.types.closure(
            statement.lambda,
            args.map(({ type }) => type),
          ),
          args,
        );
      case "check":
        return b.scalar(UNIT);
      case "open":
        return open(b, inCell(b, args[0]));
      case "is":
        return this.test(statement, { ...statement, subject: statement.args[0] });
      case "fault":
        return b.fail(statement.fault, site, ...args);
      case "call":
        return context.calls.call(caller, procedureOf(statement.lambda, statement.spread), args);
      case "apply":
        return context.calls.apply(caller, args[0], args.slice(1), site);
      case "primitive": {
        if (statement.name === "_defer") {
          const { lambda, captures } = this.closureAt(statement.args[0]);
          return context.calls.defer(caller, lambda, captures);
        }
        if (statement.name === "_index") return this.index(caller, statement.args, site);
        const test = this.asKindTest(statement);
        if (test) return this.test(statement, test);
        const { name } = statement;
        const held = (arg: TypedValue): TypedValue => (name === "_record" ? arg : inCell(b, arg));
        const lower = (): TypedValue =>
          onKnownShape(b, name, args) ?? PRIMITIVES[name](b, args.map(held), site);
        return b.primitive(args, isBuiltin(name) && BUILTINS[name].traits.acts, lower);
      }
    }
  }

  private index(caller: Caller, operands: readonly Operand[], site: Atom): TypedValue {
    const { b, context } = this;
    this.checkArguments("!at", operands, site);
    const [c, key] = operands.map((operand) => this.valueOf(operand));
    // A tuple's field at a constant index has a type of its own.
    const size = c.type.kinds === TUPLE ? (c.type.fields?.length ?? 0) : 0;
    const at = key.type.kinds === INT && key.atoms[0].kind === "int" ? key.atoms[0].value : -1n;
    if (at >= 0n && at < size) return b.elementsOf(c, size, [Number(at)])[0];
    const inOther = (): TypedValue =>
      context.calls.call({ ...caller, tail: false }, procedureOf(wholeLibrary("at"), true), [
        b.scalar(INT, site),
        b.assume(c, ~(ARRAY | MAP)),
        key,
      ]);
    if (c.type.kinds === STRING) return letterOr(b, c, key, inOther);
    return b.branch(
      b.test(c, ARRAY),
      () => PRIMITIVES._at(b, [c, key], site),
      () =>
        b.branch(
          b.test(c, MAP),
          () =>
            b.primitive([c, key], false, () =>
              PRIMITIVES["!get"](b, [inCell(b, b.assume(c, MAP)), key], site),
            ),
          inOther,
        ),
    );
  }

  /** A thunk is always a graph literal, written in place. */
  private closureAt(operand: Operand): { lambda: Lambda; captures: TypedValue[] } {
    if (operand.kind === "function") return { lambda: operand.lambda, captures: [] };
    const { lambda, args } = this.definitions.get(operand) as Statement & { op: "closure" };
    return { lambda, captures: args.map((arg) => this.valueOf(arg)) };
  }

  /** Recognises `!eq < (!kind < x, int)`, and the negation of any test. */
  private asKindTest({ name, args }: Statement & { op: "primitive" }): KindTest | undefined {
    const inner = name === "!not" ? this.tests.get(args[0]) : undefined;
    if (inner) return { ...inner, negated: !inner.negated };
    if (name !== "!eq" && name !== "!ne") return undefined;
    const [asked, wanted] = args[0].kind === "name" ? [args[1], args[0]] : args;
    const source = this.definitions.get(asked);
    if (wanted.kind !== "name" || source?.op !== "primitive" || source.name !== "!kind")
      return undefined;
    const kinds = KIND_NAMES.reduce(
      (all, each, bit) => (each === wanted.value ? all | (1 << bit) : all),
      0,
    );
    return { subject: source.args[0], kinds, negated: name === "!ne" };
  }

  private test(statement: Statement, test: KindTest): TypedValue {
    const passes = this.b.test(this.valueOf(test.subject), test.kinds, test.size);
    this.tests.set(statement.results[0], test);
    return this.b.scalar(BOOL, test.negated ? this.b.not(passes) : passes);
  }

  private learn(condition: Operand, holds: boolean): void {
    const test = this.tests.get(condition);
    if (!test) {
      if (holds) this.assume(condition, ~UNIT);
    } else if (holds !== (test.negated === true)) {
      this.assume(test.subject, test.kinds, test.size);
    } else if (
      test.size === undefined ||
      this.valueOf(test.subject).type.fields?.length === test.size
    ) {
      this.assume(test.subject, ~test.kinds);
    }
  }

  private branch({ args: [condition], arms }: If): readonly TypedValue[] {
    return this.b.branchAll(truthOf(this.b, this.valueOf(condition)), (holds) => {
      let results: TypedValue[] = [];
      this.values.within(() => {
        this.learn(condition, holds);
        results = this.block(arms[holds ? 0 : 1]);
      });
      return results;
    });
  }
}
