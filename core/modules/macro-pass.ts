// Expands a file that has macros, or imports some. Its imports have been checked by then.
import type { DesugarOptions } from "../../gg/desugar/context.js";
import { desugarGraph, desugarMacro } from "../../gg/desugar/desugar.js";
import type { Diagnostic } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import type { Span } from "../../gg/source.js";
import type { GraphSyntax } from "../../gg/syntax.js";
import type { Literal, Value } from "../../gg/value.js";
import { type Checking, checkGraph, importPath } from "../check/check.js";
import { carriedName, type SourceFile } from "../check/scope.js";
import type { Program } from "../resolve/program.js";
import { type Expansion, MacroDefinition, type MacroFile, macrosOf } from "./macros.js";

export interface MacroPass {
  readonly file: SourceFile;
  readonly syntax: GraphSyntax;
  readonly checking: Checking;
  /** The macros of each file that it imports, by the path as written. */
  readonly imports: ReadonlyMap<string, { readonly macroFile: MacroFile | undefined } | null>;
  readonly desugaring: DesugarOptions;
  readonly expansion: Expansion;
  /** Macros that the file sees as if it had bound them. */
  readonly outerMacros: ReadonlyMap<string, MacroDefinition>;
  /** Whether some module has errors, and so cannot be run. */
  readonly hasBrokenImports: boolean;
}

export function definesMacros(graph: Literal<"graph">): boolean {
  return graph.value.entries.some(({ edge }) => carriedName(edge) === "!macro");
}

/** A binding that a macro needs is expanded for it and again for the file, but reported once. */
function reportingOnce(report: (error: Diagnostic) => void): (error: Diagnostic) => void {
  const seen = new Set<string>();
  return (error) => {
    const key = `${error.code === "limit" ? "" : error.place?.span.start} ${error.message}`;
    if (!seen.has(key)) report(error);
    seen.add(key);
  };
}

function compile(name: Value, pass: MacroPass, options: DesugarOptions): Program | undefined {
  const { file, syntax, checking, expansion } = pass;
  // The file's own check finds the same errors again, and reports them.
  const diagnostics: Diagnostic[] = [];
  const refuse = (error: Diagnostic): void => {
    diagnostics.push(error);
    options.refuse(error);
  };
  const quiet = { ...options, refuse, warn: (): undefined => undefined };
  const graph = desugarMacro(syntax, name.value as string, file.source, quiet);
  const scope = checkGraph(graph, undefined, { ...checking, diagnostics });
  if (diagnostics.length > 0 || pass.hasBrokenImports) return undefined;
  try {
    return expansion.engine.compile({ files: [{ ...file, scope }], diagnostics });
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    options.refuse({ ...thrown.diagnostics[0], place: name.place });
    return undefined;
  }
}

/** `unexpanded` is the file's graph with each call of a macro still in it. */
export function expandMacros(
  unexpanded: Literal<"graph">,
  pass: MacroPass,
): { graph: Literal<"graph">; macroFile: MacroFile } {
  const { file, syntax, imports, expansion } = pass;
  const macros = new Map(pass.outerMacros);
  const names = new Map<string, MacroFile | undefined>();
  const macroFile = { macros, names };
  const refuse = reportingOnce(pass.desugaring.refuse);
  const options = { ...pass.desugaring, refuse, macros: macrosOf(macroFile, expansion) };
  const extentOf = ({ place }: Value): Span =>
    syntax.bindings.find(({ start }) => start === place?.span.start) ?? syntax;

  for (const [name, edge] of unexpanded.value) {
    const text = name.value as string;
    const module = imports.get(importPath(edge) as string);
    names.set(text, module?.macroFile);
    macros.delete(text);
    if (carriedName(edge) !== "!macro" || name.shorthand || text === "!out") continue;
    const build = (): Program | undefined => compile(name, pass, options);
    macros.set(text, new MacroDefinition(name, extentOf(name), file, build, refuse));
  }
  const graph = desugarGraph(syntax, file.source, options);
  for (const definition of macros.values()) definition.compiled();
  return { graph, macroFile };
}
