// Calls and paths, in both notations.
import type { Span } from "../source.js";
import type { EdgeSyntax, KeySyntax, PathSyntax, StepSyntax } from "../syntax.js";
import { ungrouped } from "../syntax-tree.js";
import { isName } from "../tokens.js";
import { Literal, type Shorthand, type Value, type ValueEdge } from "../value.js";
import type { Context } from "./context.js";
import { plain } from "./graph-builder.js";
import { expandMatch } from "./match.js";
import { input } from "./names.js";

/** An edge can carry only a value, so a function that is computed gets a hidden name. */
export function carriable(
  callee: ValueEdge,
  span: Span,
  { graph }: Context,
  shorthand?: Shorthand,
): Value {
  const isValue = callee.from === "value" && !callee.carried && callee.value.kind !== "int";
  if (!isValue) return graph.name(graph.hide(callee, "f", span).value, span, shorthand);
  const { kind, value, place } = callee.value;
  const isUnmarked = shorthand && (kind === "float" || kind === "member");
  return isUnmarked ? (new Literal(kind, value, place, shorthand) as Value) : callee.value;
}

/** `carried < (…written, …expanded)`. Two forms read their operands as they are written. */
export function apply(
  carried: Value,
  written: readonly EdgeSyntax[],
  context: Context,
  expanded: readonly ValueEdge[] = [],
): ValueEdge {
  const { graph } = context;
  const form = carried.kind === "name" && expanded.length === 0 ? carried.value : "";
  const only = written.length === 1 ? ungrouped(written[0]) : undefined;
  const operands = only?.kind === "tuple" ? only.elements : written;
  if (form === "!quote" && (only?.kind === "name" || only?.kind === "word")) {
    return graph.call(carried, [plain(graph.name(only.name, only))]);
  }
  const [subject, ...arms] = form === "!match" ? operands : [];
  if (arms.length > 0 && arms.every((arm) => arm.kind === "arrow")) {
    return expandMatch(carried.place?.span as Span, subject, arms, context);
  }
  // A lone operand is not shared by itself, so that a name there keeps its own place.
  const ins = written.length === 1 ? [context.expand(written[0])] : context.expandAll(written);
  return graph.call(carried, ins.concat(expanded));
}

/** The `module.name` that the path starts with, if it does. */
export function memberOf({ base, steps }: PathSyntax, context: Context): Value | undefined {
  const step = steps.at(0);
  if (base?.kind !== "name" && base?.kind !== "word") return undefined;
  if (step?.kind !== "key" || step.optional || !isName(step.key)) return undefined;
  const { fragment } = context.file.options;
  const isFree = fragment && base.kind === "name" && base.name !== "!in";
  if ((context.meaningOf(base.name) ?? (isFree && "module")) !== "module") return undefined;
  const place = context.graph.place({ start: base.start, end: step.end });
  return new Literal("member", `${base.name}.${step.key}`, place);
}

function isOptional(step: StepSyntax): step is KeySyntax {
  return step.kind === "key" && step.optional;
}

/** With `lenient`, the keys and indexes that the path ends in are read as if after `?.`. */
export function expandPath(
  path: PathSyntax,
  context: Context,
  lenient: boolean = false,
): ValueEdge {
  const { graph } = context;
  const { base, steps, start } = path;
  const afterLastCall = steps.findLastIndex(({ kind }) => kind === "arguments") + 1;
  const member = memberOf(path, context);
  let edge: ValueEdge;
  if (member) edge = plain(member);
  else if (!base) edge = plain(input(context, { start, end: start + 1 }));
  else
    edge = lenient && afterLastCall === 0 ? expandLeniently(base, context) : context.expand(base);
  let optional = false;
  for (let at = member ? 1 : 0; at < steps.length; at++) {
    const step = steps[at];
    if (step.kind === "arguments") {
      const callee = carriable(edge, { start, end: step.start }, context, "word");
      edge = apply(callee, step.elements, context);
      optional = false;
      continue;
    }
    optional ||= isOptional(step) || (lenient && at >= afterLastCall);
    const key =
      step.kind === "key" ? graph.string(step.key, step) : context.expand(step.elements[0]);
    const builtin = optional ? "!lookup" : step.kind === "key" ? "!get" : "!at";
    edge = graph.builtin(builtin, step, [edge, key], step.kind === "key" ? "key" : "index");
  }
  return edge;
}

/** The left side of `??`. */
export function expandLeniently(syntax: EdgeSyntax, context: Context): ValueEdge {
  const inner = ungrouped(syntax);
  return inner.kind === "path" ? expandPath(inner, context, true) : context.expand(syntax);
}

/** `piped |> target` */
export function pipe(piped: ValueEdge, target: EdgeSyntax, context: Context): ValueEdge {
  const last = target.kind === "path" ? target.steps.at(-1) : undefined;
  const isCall = target.kind === "path" && last?.kind === "arguments";
  const callee = isCall ? { ...target, steps: target.steps.slice(0, -1), end: last.start } : target;
  const carried = carriable(context.expand(callee), callee, context, "word");
  return apply(carried, isCall ? last.elements : [], context, [piped]);
}
