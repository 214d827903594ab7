// What the primitives that only move or select values do with them. Any other sees all it gets.
import type { BuiltinName } from "../builtins/builtins.js";
import { LIST, MAP, SEQ } from "../contract/kinds.js";
import { keysAndValues } from "../contract/records.js";
import { smallInt } from "../resolve/nodes.js";
import type { Node, Primitive } from "../resolve/operations.js";
import { Usage } from "./usage.js";

/** Gives the usage of the result, or nothing if it cannot tell. */
type Rule = (usages: readonly Usage[], args: readonly Node[]) => Usage | undefined;

export function constantKey(node: Node): string | undefined {
  return node.op === "constant" && node.constant.kind === "string"
    ? node.constant.value
    : undefined;
}

export function tupleOf(parts: readonly Usage[]): Usage {
  const tuple = new Usage().limitSize(parts.length, parts.length);
  for (const [at, part] of parts.entries()) tuple.part("tuple", `${at}`).unify(part);
  return tuple;
}

function listOf(element: Usage): Usage {
  const list = new Usage().limitTo(LIST);
  list.element.unify(element);
  return list;
}

/** The second of a pair whose first is compared. */
function keyedValue(pair: Usage): Usage {
  const value = new Usage();
  pair.unify(tupleOf([Usage.whole(), value]));
  return value;
}

/** A map with computed keys is a seq of pairs. */
function valueAt(map: Usage, key: Usage, keyNode: Node): Usage {
  const name = constantKey(keyNode);
  if (name !== undefined) return map.part("keys", name);
  key.unify(Usage.whole());
  return keyedValue(map.limitTo(MAP).element);
}

const get: Rule = (usages, [, keyNode]) => {
  const [map, key] = usages;
  const value = valueAt(map, key, keyNode);
  const name = constantKey(keyNode);
  if (usages.length > 2) return value.unify(usages[2]);
  if (name !== undefined) map.root.needed.add(name);
  return value;
};

const outsideOnly: Rule = () => new Usage();

/** Comparing with a constant that has no parts looks no further than the outside. */
const equality: Rule = (_, args) =>
  args.some((arg) => arg.op === "constant" && !/^(emptyMap|host|function)$/.test(arg.constant.kind))
    ? new Usage()
    : undefined;

export function applied(f: Usage, argument: Usage): Usage {
  f.part("function", "argument").unify(argument);
  return f.part("function", "result");
}

export function opened(seq: Usage): Usage {
  return listOf(seq.limitTo(SEQ).element);
}

const flatMap: Rule = ([f, seq]) => opened(applied(f, opened(seq).element));

export const RULES: Readonly<Partial<Record<Primitive | BuiltinName, Rule>>> = {
  "!get": get,
  _step: get,
  "!has": ([map, key], [, keyNode]) => {
    valueAt(map, key, keyNode);
    return new Usage();
  },
  "!put": ([map, key, value], [, keyNode]) => {
    valueAt(map, key, keyNode).unify(value);
    return map;
  },
  _record: (usages, args) => {
    const record = new Usage();
    for (const [at, value] of keysAndValues(usages)[1].entries()) {
      valueAt(record, usages[at], args[at]).unify(value);
    }
    return record;
  },
  _ordered: ([map]) => map.limitTo(MAP),
  "!tupEl": ([tuple], args) => {
    const index = smallInt(args[1]);
    if (index === undefined) return undefined;
    return tuple.limitSize(index + 1, Number.POSITIVE_INFINITY).part("tuple", `${index}`);
  },
  "!cons": ([element, list]) => listOf(element).unify(list),
  _head: ([list]) => list.element,
  _tail: ([list]) => list,
  _isEmpty: outsideOnly,
  _reverseOnto: ([list, tail]) => list.unify(tail),
  _sortByKey: ([pairs]) => listOf(keyedValue(pairs.element)),
  _defer: ([thunk]) => thunk.part("function", "result").limitTo(LIST),
  "!kind": outsideOnly,
  "!not": outsideOnly,
  "!eq": equality,
  "!ne": equality,
  // The code of these in `std/` would tie together more than it must.
  "!mapValues": ([f, map]) => {
    const result = new Usage().limitTo(MAP);
    keyedValue(result.element).unify(applied(f, keyedValue(map.limitTo(MAP).element)));
    return result;
  },
  "!flatMap": flatMap,
  "!lazyFlatMap": flatMap,
  "!groupBy": ([f, seq]) => {
    const [{ element }, groups] = [opened(seq), new Usage().limitTo(MAP)];
    applied(f, element).unify(Usage.whole());
    keyedValue(groups.element).unify(listOf(element));
    return groups;
  },
  "!values": ([map]) => listOf(keyedValue(map.limitTo(MAP).element)),
  // The size of a map depends on every key, as its elements do.
  "!size": ([counted]) => {
    counted.part("elements", "element");
    return new Usage();
  },
  "!toList": ([seq]) => opened(seq),
};
