// Folds scheduled statements into expressions: a value that is used once, right where it is
// computed, needs no slot.

import type { Block, Operand, Procedure, Statement, Variable } from "../../core/schedule/code.js";
import { own } from "../../gg/own.js";
import { mayForce, Scalars } from "./scalars.js";

export interface Expression {
  readonly kind: "expression";
  readonly statement: Statement;
  /** For an `if`: the condition, then the value of each arm. */
  readonly inputs: readonly Input[];
  readonly height: number;
  /** Whether it indexes what may be a lazy list, so that it must be restartable as a whole. */
  readonly indexes: boolean;
}

export type Input = Operand | Expression;

export interface NestedStatement {
  /** `store` computes an expression; `restartable` one that may compute lazy cells. */
  readonly role: "store" | "restartable" | "statement";
  readonly expression: Expression;
  /** The variables that it reads, at any depth. */
  readonly args: readonly Variable[];
  readonly results: readonly Variable[];
  readonly arms?: readonly NestedBlock[];
}

export interface NestedBlock {
  readonly statements: readonly NestedStatement[];
  readonly values: readonly Input[];
  /** The variables that `values` read. */
  readonly results: readonly Variable[];
}

/** Expressions are evaluated by recursion, so their height is bounded. */
const MOST_HEIGHT = 12;

function variablesIn(inputs: readonly Input[], into: Variable[] = []): Variable[] {
  for (const input of inputs) {
    if (input.kind === "variable") into.push(input);
    if (input.kind !== "expression") continue;
    const site = own(input.statement, "site");
    if (site?.kind === "variable") into.push(site);
    variablesIn(input.inputs, into);
  }
  return into;
}

function countUses(block: Block, uses: number[]): number[] {
  const count = (operand: Operand): void => {
    if (operand.kind === "variable") uses[operand.id]++;
  };
  for (const statement of block.statements) {
    statement.args.forEach(count);
    if (statement.op === "if") for (const arm of statement.arms) countUses(arm, uses);
  }
  block.results.forEach(count);
  return uses;
}

function expressionOf(statement: Statement, inputs: readonly Input[]): Expression {
  let height = 0;
  let indexes = isIndex(statement);
  for (const input of inputs) {
    if (input.kind !== "expression") continue;
    height = Math.max(height, input.height);
    indexes ||= input.indexes;
  }
  return { kind: "expression", statement, inputs, height: height + 1, indexes };
}

function isIndex(statement: Statement): boolean {
  return statement.op === "primitive" && statement.name === "_index";
}

function makesLazyCell(input: Input): boolean {
  if (input.kind !== "expression") return false;
  const { statement, inputs } = input;
  return (
    (statement.op === "primitive" && statement.name === "_defer") || inputs.some(makesLazyCell)
  );
}

const STATEMENTS: ReadonlySet<Statement["op"]> = new Set(["call", "apply", "open", "unpack", "if"]);

export function nest(procedure: Procedure): NestedBlock {
  const uses = countUses(procedure.body, new Array(procedure.variableCount).fill(0));
  const scalars = new Scalars(procedure);

  const nestBlock = (block: Block): NestedBlock => {
    const statements: NestedStatement[] = [];
    /** Expressions, in order, that wait to be folded into their one user. */
    const pending: Expression[] = [];
    const take = (operands: readonly Operand[]): Input[] => {
      const inputs: Input[] = operands.slice();
      for (let at = inputs.length - 1; at >= 0; at--) {
        if (pending.at(-1)?.statement.results[0] === inputs[at])
          inputs[at] = pending.pop() as Input;
      }
      return inputs;
    };
    const add = (
      role: NestedStatement["role"],
      expression: Expression,
      arms?: NestedBlock[],
    ): void => {
      const { results } = expression.statement;
      statements.push({ role, expression, args: variablesIn([expression]), results, arms });
    };
    const flush = (): void => {
      for (const expression of pending)
        add(expression.indexes ? "restartable" : "store", expression);
      pending.length = 0;
    };
    /** Only an expression can be started again, so no statement may take in one that indexes. */
    const flushIndexing = (): void => {
      const count = pending.findLastIndex(({ indexes }) => indexes) + 1;
      if (count === 0) return;
      const later = pending.splice(count);
      flush();
      pending.push(...later);
    };

    for (const statement of block.statements) {
      if (STATEMENTS.has(statement.op)) flushIndexing();
      const mayRestart = mayForce(statement, scalars);
      // Starting again would make the cell anew, and so compute it twice.
      if (mayRestart && pending.some(makesLazyCell)) flush();
      let expression = expressionOf(statement, take(statement.args));
      let isExpression = !STATEMENTS.has(statement.op);
      const forces = mayRestart && !isIndex(statement);
      scalars.learn(statement);
      const arms = statement.op === "if" ? statement.arms.map(nestArm) : undefined;
      if (arms?.every((arm) => arm.statements.length === 0 && arm.values.length === 1)) {
        expression = expressionOf(statement, [
          ...expression.inputs,
          ...arms.map(({ values }) => values[0]),
        ]);
        isExpression = true;
      }
      const usedOnce = isExpression && uses[statement.results[0].id] === 1;
      if (usedOnce && !forces && expression.height < MOST_HEIGHT) {
        pending.push(expression);
      } else {
        flush();
        if (isExpression) add(forces || expression.indexes ? "restartable" : "store", expression);
        else add("statement", expression, arms);
      }
    }
    flushIndexing();
    const values = take(block.results);
    flush();
    return { statements, values, results: variablesIn(values) };
  };
  const nestArm = (arm: Block): NestedBlock => scalars.within(() => nestBlock(arm));
  return nestBlock(procedure.body);
}
