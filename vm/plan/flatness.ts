// Which variables cannot hold a list. Comparing one never computes a lazy cell, and keeping one
// in its slot after its last use cannot keep a stream alive.
import { argumentKinds, BUILTINS, isBuiltin } from "../../core/builtins.js";
import type { Operand, Statement, Variable } from "../../core/code.js";
import { BOOL, type Kinds, NAME, NUMBER, STRING, UNIT } from "../../core/kinds.js";

function isFlatKind(kinds: Kinds): boolean {
  return (kinds & ~(BOOL | NUMBER | NAME | STRING | UNIT)) === 0;
}

export class Flatness {
  private readonly flat: Set<Variable> = new Set();
  private readonly learnt: Variable[] = [];

  isFlat(operand: Operand): boolean {
    return operand.kind === "variable" ? this.flat.has(operand) : operand.kind !== "host";
  }

  /** Notes what holds once the statement has run without an error. */
  learn(statement: Statement): void {
    if (statement.site) this.add(statement.site);
    if (statement.op === "is" || statement.op === "check") this.add(statement.results[0]);
    if (statement.op !== "primitive" || !isBuiltin(statement.name)) return;
    if (isFlatKind(BUILTINS[statement.name].result)) this.add(statement.results[0]);
    argumentKinds(statement.name, statement.args.length).forEach((kinds, at) => {
      if (isFlatKind(kinds)) this.add(statement.args[at]);
    });
  }

  /** Runs `visit` for one arm of an `if`, and forgets what it learnt. */
  within<T>(visit: () => T): T {
    const mark = this.learnt.length;
    const result = visit();
    for (const variable of this.learnt.splice(mark)) this.flat.delete(variable);
    return result;
  }

  private add(operand: Operand): void {
    if (operand.kind !== "variable" || this.flat.has(operand)) return;
    this.flat.add(operand);
    this.learnt.push(operand);
  }
}

/** Whether the statement may compute a lazy cell, or has an effect that may not be repeated. */
export function mayForce(statement: Statement, flatness: Flatness): boolean {
  if (statement.op !== "primitive") return false;
  const isFlat = (at: number): boolean => flatness.isFlat(statement.args[at]);
  switch (statement.name) {
    case "!eq":
    case "!ne":
    case "!compare":
      return !isFlat(0) && !isFlat(1);
    case "!get":
    case "!has":
    case "!put":
    case "!insert":
    case "!remove":
    case "_member":
      return !isFlat(1);
    case "!show":
    case "!toString":
    case "!fail":
      return !isFlat(0);
    default:
      return ["!trace", "_sort", "_sortByKey", "_reverseOnto"].includes(statement.name);
  }
}
