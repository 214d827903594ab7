// A program's functions and constants, as the evaluator's values.

import { BUILTINS, isBuiltin } from "../../core/builtins/builtins.js";
import { MAP, SET } from "../../core/contract/kinds.js";
import type { Constant, Lambda } from "../../core/resolve/operations.js";
import type { Program } from "../../core/resolve/program.js";
import type { Call } from "../../core/schedule/code.js";
import { arityOf } from "../../core/schedule/spread.js";
import { own } from "../../gg/own.js";
import type { Place } from "../../gg/source.js";
import { floatOf, intOf } from "../runtime/numbers.js";
import { textOf } from "../runtime/text/strings.js";
import {
  type Callable,
  Closure,
  InternedName,
  Keyed,
  NIL,
  NOT_EVALUATED,
  type RuntimeValue,
  Site,
} from "../runtime/values.js";
import type { Links } from "./profile.js";
import { LinkedRoutine } from "./routine.js";

/** Whether it is a function of `std/` that calls the program back. */
function takesCallback(lambda: Lambda): boolean {
  const builtin = lambda.name.replace(/^std\./, "!");
  return !own(lambda, "place") && isBuiltin(builtin) && Object.hasOwn(BUILTINS[builtin].shape, "f");
}

/** The engine keeps one copy of each property name, and compares those by address. */
function interned(text: string): string {
  return Object.keys({ [text]: null })[0];
}

export class Linker implements Links {
  private readonly callables: Map<Lambda, Callable> = new Map();
  /** Each use of `!map` and its kin has a copy of its own, which meets only one callback. */
  private readonly copies: Map<Call, Linker> = new Map();

  constructor(
    protected readonly program: Program,
    protected readonly scope: ReadonlyMap<string, RuntimeValue> = new Map(),
    /** For a copy, the function that uses it. */
    readonly user: Place | undefined = undefined,
  ) {}

  /** The program as a function. */
  main(): Closure {
    return this.closureOf(this.program.main);
  }

  /** The lambda must capture nothing. */
  closureOf(lambda: Lambda): Closure {
    return new Closure(this.callableOf(lambda), []);
  }

  callableOf(lambda: Lambda): Callable {
    let callable = this.callables.get(lambda);
    if (!callable) {
      const arity = arityOf(lambda);
      const whole = this.routineOf(lambda, false, lambda.captures + 1);
      const spread = this.routineOf(lambda, true, lambda.captures + arity);
      callable = {
        takesSite: own(lambda, "takesSite") === true,
        captures: lambda.captures,
        whole,
        spread,
        arity,
      };
      this.callables.set(lambda, callable);
    }
    return callable;
  }

  calleeOf(call: Call, caller: Lambda): Callable {
    const user = own(caller, "place");
    if (!user || !takesCallback(call.lambda)) return this.callableOf(call.lambda);
    const copy = this.copies.get(call) ?? this.copyFor(user);
    this.copies.set(call, copy);
    return copy.callableOf(call.lambda);
  }

  protected routineOf(lambda: Lambda, spread: boolean, size: number): LinkedRoutine {
    return new LinkedRoutine(this, lambda, spread, size);
  }

  protected copyFor(user: Place): Linker {
    return new Linker(this.program, this.scope, user);
  }

  valueOf(constant: Constant): RuntimeValue {
    switch (constant.kind) {
      case "int":
        return intOf(constant.value);
      case "float":
        return floatOf(constant.value);
      case "bool":
        return constant.value;
      case "name":
        return InternedName.of(constant.value);
      case "string":
        return textOf(interned(constant.value));
      case "host":
        return this.scope.get(constant.value) as RuntimeValue;
      case "site":
        return new Site(this.program.sites[constant.value], this.program.hintFor);
      case "function":
        return new Closure(this.callableOf(constant.lambda), []);
      case "unit":
        return null;
      case "nil":
        return NIL;
      case "emptySet":
        return new Keyed(SET, null);
      case "emptyMap":
        return new Keyed(MAP, null);
      case "unset":
        return NOT_EVALUATED;
    }
  }
}
