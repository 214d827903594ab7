// Which variables are scalars, and so hold no list. Comparing one never computes a lazy cell, and
// keeping one in its slot after its last use cannot keep a stream alive.

import { argumentKinds, BUILTINS, isBuiltin } from "../../core/builtins/builtins.js";
import { BOOL, type Kinds, NAME, NUMBER, STRING, UNIT } from "../../core/contract/kinds.js";
import type { INTRINSICS } from "../../core/resolve/operations.js";
import type { Operand, Procedure, Statement } from "../../core/schedule/code.js";
import { own } from "../../gg/own.js";

function isScalarKind(kinds: Kinds): boolean {
  return (kinds & ~(BOOL | NUMBER | NAME | STRING | UNIT)) === 0;
}

export class Scalars {
  /** By the id of each variable, 1 if it is one. */
  private readonly known: Uint8Array;
  private readonly learnt: number[] = [];

  constructor({ variableCount }: Procedure) {
    this.known = new Uint8Array(variableCount);
  }

  isScalar(operand: Operand): boolean {
    return operand.kind === "variable" ? this.known[operand.id] === 1 : operand.kind !== "host";
  }

  /** Notes what holds once the statement has run without an error. */
  learn(statement: Statement): void {
    const site = own(statement, "site");
    if (site) this.add(site);
    if (statement.op === "is" || statement.op === "check") this.add(statement.results[0]);
    if (statement.op !== "primitive") return;
    const { name, args, results } = statement;
    if (!isBuiltin(name)) return;
    if (isScalarKind(BUILTINS[name].result)) this.add(results[0]);
    const kinds = argumentKinds(name, args.length);
    for (let at = 0; at < args.length; at++) if (isScalarKind(kinds[at])) this.add(args[at]);
  }

  /** Runs `visit` for one arm of an `if`, and forgets what it learnt. */
  within<T>(visit: () => T): T {
    const mark = this.learnt.length;
    const result = visit();
    while (this.learnt.length > mark) this.known[this.learnt.pop() as number] = 0;
    return result;
  }

  private add(operand: Operand): void {
    if (operand.kind !== "variable" || this.known[operand.id] === 1) return;
    this.known[operand.id] = 1;
    this.learnt.push(operand.id);
  }
}

type Intrinsic = keyof typeof INTRINSICS;

/** Intrinsics have no declaration to ask, so each new one must be given its answer here. */
const INTRINSIC_FORCES: Readonly<Record<Intrinsic, boolean | "key">> = {
  _isEmpty: false,
  _head: false,
  _tail: false,
  _defer: false,
  _isForced: false,
  _reverseOnto: true,
  _sort: true,
  _sortByKey: true,
  _size: false,
  _emptyArray: false,
  _at: false,
  _index: true,
  _elements: false,
  _member: "key",
  _last: false,
  _step: false,
  _record: false,
  _ordered: false,
  _arrivals: false,
  _append: false,
  _join: false,
  _repeat: false,
  _intPower: false,
  _exponent: false,
  _twoTo: false,
  _hasMinus: false,
  _canAdd: false,
  _toTuple: false,
  _fromCodes: false,
  _isAscii: false,
  _asciiAt: false,
  _between: false,
  _regexLoad: false,
  _regexRecall: false,
  _regexFind: false,
  _param: false,
  _extern: false,
};

/** Whether the statement may compute a lazy cell, or has an effect that may not be repeated. */
export function mayForce(statement: Statement, scalars: Scalars): boolean {
  if (statement.op !== "primitive") return false;
  const { name, args } = statement;
  const mayHoldCell = (at: number): boolean => !scalars.isScalar(args[at]);
  if (!isBuiltin(name)) {
    const forces = INTRINSIC_FORCES[name];
    return forces === "key" ? mayHoldCell(1) : forces;
  }
  const { looksInto, acts } = BUILTINS[name].traits;
  if (acts) return true;
  switch (looksInto) {
    case "nothing":
      return false;
    case "key":
      return mayHoldCell(1);
    case "pair":
      return mayHoldCell(0) && mayHoldCell(1);
    case "any":
      return argumentKinds(name, args.length).some(
        (kinds, at) => !isScalarKind(kinds) && mayHoldCell(at),
      );
  }
}
