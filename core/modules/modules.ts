// Finds, decodes and checks a file and everything that it imports.

import type { DesugarOptions } from "../../gg/desugar/context.js";
import { desugarGraph } from "../../gg/desugar/desugar.js";
import { bySourceOrder, type Diagnostic, quoted, type Warning } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { own } from "../../gg/own.js";
import { parseFile } from "../../gg/parse.js";
import { type Place, Source, type Span } from "../../gg/source.js";
import { declaredHostNames, findStarSlips } from "../../gg/star-slips.js";
import type { GraphSyntax } from "../../gg/syntax.js";
import type { Literal, ValueEdge } from "../../gg/value.js";
import { stronglyConnected } from "../../graph/order.js";
import { isBuiltin, isForm } from "../builtins/builtins.js";
import { type Checking, checkGraph, importPath } from "../check/check.js";
import { disagreements, type ProgramParameter, parametersIn } from "../check/parameters.js";
import type { Analysis, SourceFile } from "../check/scope.js";
import { definesMacros, expandMacros, type MacroPass } from "./macro-pass.js";
import { Expansion, type MacroEngine, type MacroFile } from "./macros.js";

/** Both methods may throw: an `Error`'s message says why the file cannot be had. */
export interface Loader {
  /** The key of the file that `path` means in the file with the key `importer`. */
  locate(path: string, importer: string): string;
  /** `name` is what errors call the file. */
  read(key: string, name: string): Source;
}

type Parse = (source: Source) => GraphSyntax;

export interface AnalyseOptions {
  /** Without one, `!import` is refused. */
  readonly loader?: Loader;
  /** The loader's key for the first file; by default its name. */
  readonly key?: string;
  /** The names that the host's scope binds. */
  readonly hostNames?: Iterable<string>;
  /** For a tool that runs nothing: the host also binds what a `* scope:` comment lists. */
  readonly trustsScopeComments?: boolean;
  /** The means to run macros, which `core/` has not itself. Without it they are refused. */
  readonly macros?: () => MacroEngine;
  /** For a REPL: macros that the first file sees as if it had bound them. */
  readonly outerMacros?: MacroFile["macros"];
  readonly isIntrinsic?: Checking["isIntrinsic"];
  /** For a tool that keeps each file's syntax, or makes its own. By default `parseFile`. */
  readonly parse?: Parse;
  /** For a tool that follows the text of some files to their edges. */
  readonly expanded?: (source: Source) => DesugarOptions["expanded"];
}

/** An analysis, with the macros that its first file can call by their own names. */
export interface AnalysisWithMacros extends Analysis {
  readonly macros: MacroFile["macros"];
}

const MOST_FILES = 10_000;

/** `path` as seen from the file `importer`, with `.` and `..` resolved, and `/` for each `\`. */
export function joinPath(importer: string, path: string): string {
  const [from, to] = [importer, path].map((text) => text.replaceAll("\\", "/"));
  const whole = /^([A-Za-z]:)?\//.test(to) ? to : from.slice(0, from.lastIndexOf("/") + 1) + to;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (whole.startsWith("/") ? "/" : "") + parts.join("/");
}

interface Unit extends SourceFile {
  readonly diagnostics: Diagnostic[];
  readonly imports: Map<ValueEdge, Unit | null>;
  readonly hostNames: Set<string>;
  readonly warnings: Warning[];
  source: Source;
  starSlips: Span[];
  graph: Literal<"graph"> | undefined;
  /** Set if it has macros or imports some. */
  macroFile: MacroFile | undefined;
}

function desugaringOf(unit: Unit, options: AnalyseOptions): DesugarOptions {
  const { hostNames, diagnostics, warnings, mentions } = unit;
  return {
    hostNames,
    fragment: false,
    macros: undefined,
    expanded: own(options, "expanded")?.(unit.source),
    isReserved: (name: string): boolean => isBuiltin(name) || isForm(name),
    refuse: (error: Diagnostic): number => diagnostics.push(error),
    warn: (warning: Warning): number => warnings.push(warning),
    mention({ value, place }: Literal<"name" | "member">): void {
      const places = mentions.get(value) ?? new Map<number, Place>();
      if (place) mentions.set(value, places.set(place.span.start, place));
    },
  };
}

function syntaxOf(source: Source, options: AnalyseOptions): GraphSyntax {
  return (own(options, "parse") ?? parseFile)(source);
}

function open(key: string, name: string, read: () => Source, options: AnalyseOptions): Unit {
  const unit: Unit = {
    key,
    source: new Source(name, ""),
    hostNames: new Set(own(options, "hostNames")),
    warnings: [],
    starSlips: [],
    mentions: new Map(),
    graph: undefined,
    diagnostics: [],
    imports: new Map(),
    macroFile: undefined,
    scope: undefined,
  };
  try {
    unit.source = read();
    const syntax = syntaxOf(unit.source, options);
    if (own(options, "trustsScopeComments")) {
      for (const declared of declaredHostNames(unit.source)) unit.hostNames.add(declared);
    }
    unit.graph = desugarGraph(syntax, unit.source, desugaringOf(unit, options));
    unit.starSlips = findStarSlips(syntax, unit.source, unit.hostNames);
  } catch (thrown) {
    if (!(thrown instanceof GingerError) || thrown.code === "input") throw thrown;
    unit.diagnostics.push(...thrown.diagnostics);
  }
  return unit;
}

function loadAll(first: Unit, options: AnalyseOptions): Unit[] {
  const loader = own(options, "loader");
  const units = new Map([[first.key, first]]);
  const load = (path: string, importer: Unit): Unit => {
    if (!loader) throw new Error("the host gave no `load` function");
    const key = loader.locate(path, importer.key);
    const name = joinPath(importer.source.name, path);
    if (!units.has(key)) {
      if (units.size >= MOST_FILES) throw new Error(`a program has at most ${MOST_FILES} files`);
      units.set(
        key,
        open(key, name, () => loader.read(key, name), options),
      );
    }
    return units.get(key) as Unit;
  };
  for (const unit of units.values()) {
    for (const { edge } of unit.graph?.value.entries ?? []) {
      const path = importPath(edge);
      if (path === undefined || unit.imports.has(edge)) continue;
      try {
        unit.imports.set(edge, load(path, unit));
      } catch (thrown) {
        const reason = thrown instanceof Error ? thrown.message : String(thrown);
        const message = `cannot import ${quoted(path)}: ${reason}`;
        unit.imports.set(edge, null);
        unit.diagnostics.push({ code: "import", message, place: edge.carried?.place });
      }
    }
  }
  return [...units.values()];
}

/** Cuts and reports the imports by which `unit` leads back to one of `unchecked`. */
function refuseCycles(unit: Unit, group: Unit[], unchecked: Set<Unit>): void {
  for (const [edge, target] of unit.imports) {
    if (!target || !unchecked.has(target)) continue;
    const names = group.slice(0, 20).map(({ source }) => source.name);
    const message =
      group.length === 1
        ? `${names[0]} imports itself`
        : `these files import each other: ${names.join(", ")}`;
    unit.imports.set(edge, null);
    unit.diagnostics.push({ code: "import", message, place: edge.carried?.place });
  }
}

/** Checks files in an order in which each comes after its imports. */
class Checker {
  private expansion: Expansion | undefined;
  private hasErrors: boolean = false;

  constructor(private readonly options: AnalyseOptions) {}

  check(unit: Unit, outerMacros: MacroFile["macros"]): void {
    const { diagnostics, hostNames } = unit;
    const imports = new Map(
      Array.from(unit.imports, ([edge, to]) => [importPath(edge) as string, to]),
    );
    const isIntrinsic = own(this.options, "isIntrinsic");
    const checking = { diagnostics, imports, hostNames, isIntrinsic };
    const importsMacros = [...imports.values()].some((module) => module?.macroFile?.macros.size);
    if (unit.graph && (importsMacros || outerMacros.size > 0 || definesMacros(unit.graph))) {
      this.expand(unit, checking, imports, outerMacros);
    }
    unit.scope = unit.graph && checkGraph(unit.graph, undefined, checking);
    this.hasErrors ||= diagnostics.length > 0;
  }

  /** Only now is it known which calls are of macros, so the file is expanded once more. */
  private expand(
    unit: Unit,
    checking: Checking,
    imports: MacroPass["imports"],
    outerMacros: MacroFile["macros"],
  ): void {
    const engine = own(this.options, "macros");
    if (!engine) {
      const { place } = unit.graph as Literal<"graph">;
      unit.diagnostics.push({ code: "form", message: "macros cannot be used here", place });
      return;
    }
    const ofImports = unit.diagnostics.splice(0).filter(({ code }) => code === "import");
    unit.diagnostics.push(...ofImports);
    unit.warnings.length = 0;
    this.expansion ??= new Expansion(engine());
    const { graph, macroFile } = expandMacros(unit.graph as Literal<"graph">, {
      file: unit,
      syntax: syntaxOf(unit.source, this.options),
      checking,
      imports,
      desugaring: desugaringOf(unit, this.options),
      expansion: this.expansion,
      outerMacros,
      hasBrokenImports: this.hasErrors || ofImports.length > 0,
    });
    unit.graph = graph;
    unit.macroFile = macroFile;
  }
}

export function analyse(source: Source, options: AnalyseOptions = {}): AnalysisWithMacros {
  const first = open(own(options, "key") ?? source.name, source.name, () => source, options);
  const files = loadAll(first, options);
  const importsOf = (unit: Unit): Unit[] => [...unit.imports.values()].filter((to) => to !== null);
  const checker = new Checker(options);
  for (const group of stronglyConnected([first], importsOf)) {
    const unchecked = new Set(group);
    for (const unit of [...group].reverse()) {
      refuseCycles(unit, group, unchecked);
      checker.check(unit, (unit === first && own(options, "outerMacros")) || new Map());
      unchecked.delete(unit);
    }
  }
  const firstUses = new Map<string, ProgramParameter>();
  for (const { scope, diagnostics } of files) {
    if (scope) diagnostics.push(...disagreements(parametersIn(scope), firstUses));
  }
  const diagnostics = files.flatMap((unit) => unit.diagnostics.sort(bySourceOrder));
  return { files, diagnostics, macros: first.macroFile?.macros ?? new Map() };
}
