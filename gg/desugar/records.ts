// Records and templates.
import { quoted } from "../diagnostic.js";
import type { FieldSyntax, RecordSyntax, TemplateSyntax } from "../syntax.js";
import type { ValueEdge } from "../value.js";
import type { Context } from "./context.js";
import { tuple } from "./graph-builder.js";

export function refuseRepeatedKeys(
  fields: readonly FieldSyntax<unknown>[],
  context: Context,
): void {
  const seen = new Set<string>();
  for (const field of fields) {
    const message = `the key ${quoted(field.key)} is written twice`;
    if (seen.has(field.key)) context.refuse("name", field.label ?? field, message);
    seen.add(field.key);
  }
}

export function expandRecord({ elements, start }: RecordSyntax, context: Context): ValueEdge {
  const { graph } = context;
  const brace = { start, end: start + 1 };
  refuseRepeatedKeys(
    elements.filter((element) => element.kind === "field"),
    context,
  );
  const maps: ValueEdge[] = [];
  let pairs: ValueEdge[] = [];
  const endRecord = (): void => {
    maps.push(graph.builtin("!record", brace, [graph.list(pairs, brace)]));
    pairs = [];
  };
  for (const element of elements) {
    if (element.kind === "spread" && pairs.length > 0) endRecord();
    const value = context.expand(element.value);
    if (element.kind === "spread") maps.push(value);
    else pairs.push(tuple([graph.string(element.key, element), value]));
  }
  if (pairs.length > 0 || maps.length === 0) endRecord();
  const spread = elements.find(({ kind }) => kind === "spread");
  if (!spread) return maps[0];
  // A lone operand would be all the arguments, so that a tuple of maps would pass for a map.
  if (maps.length === 1) endRecord();
  return graph.builtin("!merge", { start: spread.start, end: spread.start + 3 }, maps, "spread");
}

export function expandTemplate({ elements, start }: TemplateSyntax, context: Context): ValueEdge {
  const { graph } = context;
  const opening = { start, end: start + 2 };
  const parts = elements.map((element) =>
    element.kind === "string"
      ? graph.string(element.value, element)
      : graph.builtin("!toString", element, [context.expand(element)]),
  );
  return parts.length > 1
    ? graph.builtin("!concat", opening, parts)
    : (parts.at(0) ?? graph.string("", opening));
}
