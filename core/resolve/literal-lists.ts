// Builtins whose list is written in place, and so need not be built.
import { FAULTS } from "../contract/faults.js";
import { ARRAY, INT, LIST, MAP, NUMBER, STRING, UNIT } from "../contract/kinds.js";
import {
  branch,
  constant,
  hasKind,
  int,
  NIL_NODE,
  primitive,
  raise,
  sequence,
  UNIT_NODE,
} from "./nodes.js";
import type { Node } from "./operations.js";

/** The code for a longer list would cost more to prepare than its cells do to make. */
const LONGEST = 8;

/** The elements of a short list that is written out, and is not empty. */
export function elementsInPlace(list: Node): Node[] | undefined {
  const elements: Node[] = [];
  let rest = list;
  for (; rest.op === "primitive" && rest.name === "!cons"; rest = rest.args[1])
    if (elements.push(rest.args[0]) > LONGEST) return undefined;
  return rest === NIL_NODE && elements.length > 0 ? elements : undefined;
}

/** `!min` or `!max` of a list, as std/summaries.gg has them. */
export function extremeOf(name: "!min" | "!max", elements: readonly Node[], site: Node): Node {
  const ordered = elements.map((each) =>
    branch(hasKind(NUMBER | STRING, each), each, raise(FAULTS.unordered, [each], site)),
  );
  return sequence([
    ...elements,
    ordered.reduce((best, each) => primitive(name, [best, each], site)),
  ]);
}

const NO_KEYS: Node = primitive("_ordered", [constant({ kind: "emptyMap" })]);

function indexIn(array: Node, key: Node, site: Node): Node {
  const size = primitive("_size", [array], site);
  const isBelow = (left: Node, right: Node): Node => primitive("!lt", [left, right], site);
  const missing = raise(FAULTS.pathIndex, [array, key], site);
  const fromEnd = primitive("!add", [key, size], site);
  const index = branch(
    isBelow(key, int(0n)),
    branch(isBelow(fromEnd, int(0n)), missing, fromEnd),
    branch(isBelow(key, size), key, missing),
  );
  return branch(hasKind(INT, key), index, raise(FAULTS.indexKind, [array, key], site));
}

/**
 * `!putIn`, as std/records.gg has it, with a `!put` for each key. That leaves the backends what they
 * know of constant keys. `inList` does the rest of the path, where that meets a list.
 */
export function putAlong(
  holder: Node,
  path: Node,
  value: Node,
  site: Node,
  inList: (list: Node, path: Node) => Node,
): Node {
  if (path === NIL_NODE) return value;
  const [key, more] = path.args;
  const isArray = hasKind(ARRAY, holder);
  const isText = key.op === "constant" && key.constant.kind === "string";
  const checkedSlot = branch(isArray, indexIn(holder, key, site), key);
  const slot = isText ? key : checkedSlot;
  const filled = branch(hasKind(UNIT, holder), NO_KEYS, holder);
  const part = branch(
    isArray,
    primitive("_at", [holder, slot], site),
    primitive("!get", [filled, key, UNIT_NODE], site),
  );
  const inner = more === NIL_NODE ? [] : [part];
  const changed = putAlong(part, more, value, site, inList);
  const put = sequence([checkedSlot, ...inner, primitive("!put", [filled, slot, changed], site)]);
  const other = branch(
    hasKind(LIST, holder),
    inList(holder, path),
    raise(FAULTS.pathHolder, [holder, key], site),
  );
  return branch(hasKind(MAP | ARRAY | UNIT, holder), put, other);
}
