import { own } from "../../gg/own.js";

// Where each variable is last needed. It works on any code made of nested blocks, so the
// compiler's typed form uses it too.

interface OperandLike {
  readonly kind: string;
}

interface BlockLike<S> {
  readonly statements: readonly S[];
  readonly results: readonly OperandLike[];
}

interface StatementLike<S> {
  readonly args: readonly OperandLike[];
  readonly results: readonly OperandLike[];
  readonly site?: OperandLike;
  readonly arms?: readonly BlockLike<S>[];
}

export interface LastUses<V> {
  /** What is not needed once the statement has read its arguments. For an `if`, see `atEntry`. */
  readonly atStatement: Map<object, V[]>;
  /** What the block does not need, although it was needed just before. */
  readonly atEntry: Map<object, V[]>;
  /** The results of the block that are not needed after it. */
  readonly atExit: Map<object, V[]>;
  /** The results of statements that nothing reads. */
  readonly unused: Set<V>;
}

export function findLastUses<V extends { readonly kind: "variable" }, S extends StatementLike<S>>(
  parameters: readonly V[],
  body: BlockLike<S>,
): LastUses<V> {
  const found: LastUses<V> = {
    atStatement: new Map(),
    atEntry: new Map(),
    atExit: new Map(),
    unused: new Set(),
  };
  const live = new Set<V>();

  /** Walks backwards. Gives what became live in the block, and still is at its start. */
  const walk = (block: BlockLike<S>): Set<V> => {
    const added = new Set<V>();
    const read = (operands: readonly OperandLike[], site?: OperandLike): V[] => {
      const last: V[] = [];
      for (let at = 0; at <= operands.length; at++) {
        const operand = at < operands.length ? operands[at] : site;
        if (operand?.kind !== "variable" || live.has(operand as V)) continue;
        last.push(operand as V);
        live.add(operand as V);
        added.add(operand as V);
      }
      return last;
    };
    found.atExit.set(block, read(block.results));
    for (let at = block.statements.length - 1; at >= 0; at--) {
      const statement = block.statements[at];
      for (const result of statement.results as readonly V[]) {
        if (!live.delete(result)) found.unused.add(result);
        added.delete(result);
      }
      const arms = own(statement, "arms");
      if (!arms) {
        found.atStatement.set(statement, read(statement.args, own(statement, "site")));
        continue;
      }
      const needs = arms.map((arm) => {
        const needed = walk(arm);
        for (const variable of needed) live.delete(variable);
        return needed;
      });
      const before = read([...needs.flatMap((needed) => [...needed]), ...statement.args]);
      arms.forEach((arm, side) => {
        found.atEntry.set(
          arm,
          before.filter((variable) => !needs[side].has(variable)),
        );
      });
    }
    return added;
  };

  walk(body);
  found.atEntry.set(
    body,
    parameters.filter((parameter) => !live.has(parameter)),
  );
  return found;
}
