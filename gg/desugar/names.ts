// What a name stands for, where shorthand has a say in it.
import type { Span } from "../source.js";
import type { NameSyntax, WordSyntax } from "../syntax.js";
import type { Literal, Shorthand } from "../value.js";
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
  if (kind === "name" && !context.isInArm) return context.graph.name(name, syntax);
  const meaning = context.meaningOf(name);
  const shorthand = kind === "word" ? "word" : undefined;
  if (typeof meaning === "object") return context.graph.name(meaning.hidden, syntax, shorthand);
  if (meaning || kind === "name" || context.file.options.hostNames.has(name)) {
    return context.graph.name(name, syntax, shorthand);
  }
  return reserved(`!${name}`, syntax, context, shorthand);
}
