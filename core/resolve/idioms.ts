// Ways of testing a value that have an operation of their own. Patterns expand to these, and
// plain graphs that spell the same get the same code.
import { KIND_NAMES, type Kinds, TUPLE, UNIT } from "../contract/kinds.js";
import { hasKind, isTupleOf, smallInt } from "./nodes.js";
import type { Node } from "./operations.js";

/** `!eq < (!kind < x, 'list)`, given the operands of the `!eq`. */
export function kindTest(left: Node, right: Node): Node | undefined {
  if (left.op !== "primitive" || left.name !== "!kind") return undefined;
  if (right.op !== "constant" || right.constant.kind !== "name") return undefined;
  const wanted = right.constant.value;
  const kinds: Kinds = KIND_NAMES.reduce((all, name, bit) => all | (+(name === wanted) << bit), 0);
  return kinds === 0 ? undefined : hasKind(kinds, left.args[0]);
}

/** `!and < (x is a tuple, !eq < (!size < x, 3))`, given the operands of the `!and`. */
export function sizeTest([kind, equal, ...others]: readonly Node[]): Node | undefined {
  if (others.length > 0 || kind.op !== "is" || kind.kinds !== (TUPLE | UNIT)) return undefined;
  if (equal.op !== "primitive" || equal.name !== "!eq") return undefined;
  const [measured, wanted] = equal.args;
  const check = measured.op === "sequence" && measured.args[0];
  const isSize = check && check.op === "check" && check.builtin === "!size";
  const size = smallInt(wanted) ?? 0;
  const [subject] = kind.args;
  return isSize && check.args[0] === subject && size >= 2 ? isTupleOf(size, subject) : undefined;
}
