// What a name stands for, where shorthand has a say in it.
import type { Span } from "../source.js";
import type { NameSyntax, WordSyntax } from "../syntax.js";
import { Literal, type Shorthand, type Value, type ValueEdge } from "../value.js";
import type { Context } from "./context.js";
import { plain } from "./graph-builder.js";

/** `!in`, which a `=>` function reaches by a hidden name of the braces around it. */
export function input({ graph, braces }: Context, span: Span): Literal<"name"> {
  const own = braces.name("!in", span);
  return graph === braces ? own : braces.hide(plain(own), "in", span);
}

function reserved(
  name: string,
  span: Span,
  context: Context,
  shorthand?: Shorthand,
): Literal<"name"> {
  const { graph, braces } = context;
  if (name === "!in") return input(context, span);
  if (name === "!recur" && graph !== braces) {
    const message = `\`${shorthand ? "recur" : name}\` cannot stand in a \`=>\` function`;
    context.refuse("form", span, message, "give the function a name, and call it by that");
  }
  return graph.name(name, span, shorthand);
}

/** A word that is neither bound nor the host's gets a `!`. The checker knows if that is a builtin. */
export function reference(syntax: NameSyntax | WordSyntax, context: Context): Literal<"name"> {
  const { name, kind } = syntax;
  if (name.startsWith("!")) return reserved(name, syntax, context);
  if (kind === "name" && !context.looksUpNames) return context.graph.name(name, syntax);
  const meaning = context.meaningOf(name);
  const { file, quotation } = context;
  if (meaning && !quotation && file.used && !context.hides(name)) file.use(name);
  // In data, a word that means nothing yet may still be bound by a macro.
  const mayBeBound = quotation && !file.options.isReserved(`!${name}`);
  const shorthand = kind === "word" ? "word" : undefined;
  if (typeof meaning === "object") return context.graph.name(meaning.hidden, syntax, shorthand);
  if (meaning || mayBeBound || kind === "name" || file.options.hostNames.has(name)) {
    return context.graph.name(name, syntax, shorthand);
  }
  return reserved(`!${name}`, syntax, context, shorthand);
}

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
