// Calls and paths, in both notations.
import type { Span } from "../source.js";
import type { EdgeSyntax, KeySyntax, OperationSyntax, PathSyntax, StepSyntax } from "../syntax.js";
import { partsOf, type Syntax, ungrouped } from "../syntax-tree.js";
import { isName } from "../tokens.js";
import { Literal, type Value, type ValueEdge } from "../value.js";
import type { Context } from "./context.js";
import { plain } from "./graph-builder.js";
import { expandMacro, isMacro } from "./macro-call.js";
import { expandMatch } from "./match.js";
import { carriable, input } from "./names.js";
import { dataOf, quote } from "./quotation.js";

/** Whether what it is applied to becomes data, as for `!code` and macros. */
export function quotes(carried: Value, context: Context): boolean {
  const isCode = carried.kind === "name" && carried.value === "!code";
  return isCode ? !context.quotation?.takesHoles : isMacro(carried, context);
}

function holdsUnquote(syntax: Syntax): boolean {
  return syntax.kind === "unquote" || partsOf(syntax).some(holdsUnquote);
}

/** `carried < (…written, …expanded)`. Macros and some forms read their operands as they are written. */
export function apply(
  carried: Value,
  written: readonly EdgeSyntax[],
  context: Context,
  expanded: readonly ValueEdge[] = [],
): ValueEdge {
  const { graph } = context;
  if (isMacro(carried, context)) return expandMacro(carried, written, context);
  // In a macro's argument `!code` stays a call, unless it has a `~`, which data cannot spell.
  if (quotes(carried, context) && (!context.quotation || written.some(holdsUnquote))) {
    return dataOf(quote(written, context, "code", 0), context, carried.place?.span as Span);
  }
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
function memberOf({ base, steps }: PathSyntax, context: Context): Value | undefined {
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
  if (inner.kind !== "path") return context.expand(syntax);
  return context.written(inner, expandPath(inner, context, true));
}

/** What follows a `|>`, as its function and the arguments that are written with it. */
function stageOf(target: EdgeSyntax): [EdgeSyntax, readonly EdgeSyntax[]] {
  const last = target.kind === "path" ? target.steps.at(-1) : undefined;
  if (target.kind !== "path" || last?.kind !== "arguments") return [target, []];
  return [{ ...target, steps: target.steps.slice(0, -1), end: last.start }, last.elements];
}

/** `a |> f |> g(b)` */
export function expandPipe(syntax: OperationSyntax, context: Context): ValueEdge {
  const { operands, operators } = syntax;
  const stages = operands.slice(1).map(stageOf);
  const calleeOf = (callee: EdgeSyntax): Value =>
    carriable(context.expand(callee), callee, context, "word");
  const isNamed = (callee: EdgeSyntax): boolean =>
    callee.kind === "word" ||
    (callee.kind === "path" &&
      callee.steps.length <= Number(memberOf(callee, context) !== undefined) &&
      callee.base?.kind === "word");
  // All that leads to a macro is its argument.
  const cut = stages.findLastIndex(
    ([callee]) => isNamed(callee) && quotes(calleeOf(callee), context),
  );
  const before: EdgeSyntax =
    cut > 0
      ? {
          ...syntax,
          operands: operands.slice(0, cut + 1),
          operators: operators.slice(0, cut),
          end: operands[cut].end,
        }
      : operands[0];
  const first =
    cut < 0
      ? context.expand(before)
      : apply(calleeOf(stages[cut][0]), [...stages[cut][1], before], context);
  return stages
    .slice(cut + 1)
    .reduce(
      (piped, [callee, written], at) =>
        context.written(
          { start: syntax.start, end: operands[cut + 2 + at].end },
          apply(calleeOf(callee), written, context, [piped]),
        ),
      first,
    );
}
