// The small programs by which a session gets at values.

import type { Analysis, Binding, Scope } from "../../core/check/scope.js";
import type { MacroFile } from "../../core/modules/macros.js";
import { type AnalysisWithMacros, analyse } from "../../core/modules/modules.js";
import { type Program, resolveAnalysis } from "../../core/resolve/program.js";
import { GingerError } from "../../gg/error.js";
import { parseFile } from "../../gg/parse.js";
import type { Source } from "../../gg/source.js";
import type { BindingSyntax, EdgeSyntax, GraphSyntax, NameSyntax } from "../../gg/syntax.js";
import { isNamed } from "../../gg/syntax-tree.js";
import { requireExterns } from "../../system/shared-libraries.js";
import { importsFrom } from "../../system/source-files.js";
import { macroEngine } from "../../vm/macros.js";
import { callToEnd, within } from "../../vm/run.js";
import { type Limits, Run } from "../../vm/runtime/control/budget.js";
import type { RuntimeValue } from "../../vm/runtime/values.js";
import { Linker } from "../../vm/tiers/linker.js";

const NOWHERE = { start: 0, end: 0 } as const;

export function nameSyntax(name: string): NameSyntax {
  return { kind: "name", name, ...NOWHERE };
}

export function bindingSyntax(name: string, edge: EdgeSyntax): BindingSyntax {
  return { kind: "binding", pattern: nameSyntax(name), edge, ...NOWHERE };
}

export function importSyntax(name: string, path: string): BindingSyntax {
  const operand = { kind: "string", value: path, ...NOWHERE } as const;
  return bindingSyntax(name, {
    kind: "chain",
    carried: [nameSyntax("!import")],
    operand,
    ...NOWHERE,
  });
}

export function graphSyntax(bindings: readonly BindingSyntax[]): GraphSyntax {
  return { kind: "graph", bindings, ...NOWHERE };
}

/** A graph whose result holds the values of `edges`, for `evaluateAll`. */
export function graphGiving(
  bindings: readonly BindingSyntax[],
  edges: readonly EdgeSyntax[],
): GraphSyntax {
  // Two more elements keep it a tuple, however few the edges.
  const padding = [nameSyntax("!nil"), nameSyntax("!nil")];
  const result = { kind: "tuple", elements: [...edges, ...padding], ...NOWHERE } as const;
  return graphSyntax([...bindings, bindingSyntax("!out", result)]);
}

function linkedProgram(analysis: Analysis, hostNames: Iterable<string>, limits: Limits): Program {
  const program = resolveAnalysis(analysis, hostNames);
  requireExterns(program.externs, limits.linked);
  return program;
}

export function evaluateAll(
  analysis: Analysis,
  host: ReadonlyMap<string, RuntimeValue>,
  limits: Limits,
): RuntimeValue[] {
  const main = new Linker(linkedProgram(analysis, host.keys(), limits), host).main();
  return (within(new Run(limits), callToEnd, [main, null]) as RuntimeValue[]).slice(0, -2);
}

export function graphOrErrors({ files, diagnostics }: Analysis): Scope {
  if (diagnostics.length > 0) throw new GingerError(diagnostics);
  return files[0].scope as Scope;
}

/** A source file that has been checked, with its imports. */
export class CheckedFile {
  readonly syntax: GraphSyntax;
  readonly scope: Scope;
  private readonly analysis: AnalysisWithMacros;

  constructor(
    readonly source: Source,
    private readonly path: string,
    private readonly limits: Limits,
  ) {
    this.syntax = parseFile(source);
    this.analysis = this.analyseAs(this.syntax);
    this.scope = graphOrErrors(this.analysis);
  }

  get macros(): MacroFile["macros"] {
    return this.analysis.macros;
  }

  /** The file's graph as a function, if it has a result. */
  program(): RuntimeValue | undefined {
    if (!this.scope.bindings.has("!out")) return undefined;
    return new Linker(linkedProgram(this.analysis, [], this.limits)).main();
  }

  /** Evaluates bindings of the file's own graph together, so that each edge is computed once. */
  evaluate(wanted: (binding: Binding) => boolean): Map<string, RuntimeValue> {
    const names = [...this.scope.bindings.values()]
      .filter((binding) => !binding.isMacro && wanted(binding))
      .map(({ name }) => name.value);
    if (names.length === 0) return new Map();
    const kept = this.syntax.bindings.map((binding) => withoutResult(binding));
    const analysis = this.analyseAs(graphGiving(kept, names.map(nameSyntax)));
    const values = evaluateAll(analysis, new Map(), this.limits);
    return new Map(names.map((name, at) => [name, values[at]]));
  }

  private analyseAs(syntax: GraphSyntax): AnalysisWithMacros {
    const parse = (source: Source): GraphSyntax =>
      source === this.source ? syntax : parseFile(source);
    return analyse(this.source, {
      ...importsFrom(this.path),
      parse,
      macros: macroEngine(this.limits),
    });
  }
}

/** With `_` in place of `!out`, which may stand in a pattern. */
function withoutResult(binding: BindingSyntax): BindingSyntax {
  const change = (pattern: BindingSyntax["pattern"]): BindingSyntax["pattern"] => {
    if (pattern.kind === "pattern" || pattern.kind === "listPattern")
      return { ...pattern, elements: pattern.elements.map(change) };
    return isNamed(pattern, "!out") ? nameSyntax("_") : pattern;
  };
  return { ...binding, pattern: change(binding.pattern) };
}
