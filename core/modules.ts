// Finds, decodes and checks a file and everything that it imports.

import { desugarGraph } from "../gg/desugar/desugar.js";
import { type Diagnostic, quoted, type Warning } from "../gg/diagnostic.js";
import { GingerError } from "../gg/error.js";
import { own } from "../gg/own.js";
import { parseFile } from "../gg/parse.js";
import { Source, type Span } from "../gg/source.js";
import { declaredHostNames, findStarSlips } from "../gg/star-slips.js";
import type { GraphSyntax } from "../gg/syntax.js";
import type { Literal, ValueEdge } from "../gg/value.js";
import { stronglyConnected } from "../graph/order.js";
import { type Checking, checkGraph, importPath } from "./check.js";
import type { SourceFile } from "./scope.js";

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
  readonly isIntrinsic?: Checking["isIntrinsic"];
  /** For a tool that keeps each file's syntax, or makes its own. By default `parseFile`. */
  readonly parse?: Parse;
}

export interface Analysis {
  /** The first file, then its modules in the order they were met. */
  readonly files: readonly SourceFile[];
  /** File by file, in source order. A missing `!out` is no error here: a module needs none. */
  readonly diagnostics: readonly Diagnostic[];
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
  graph?: Literal<"graph">;
}

function open(key: string, name: string, read: () => Source, options: AnalyseOptions): Unit {
  const parse = own(options, "parse") ?? parseFile;
  const hostNames = new Set(own(options, "hostNames"));
  const warnings: Warning[] = [];
  const diagnostics: Diagnostic[] = [];
  let source = new Source(name, "");
  let graph: Unit["graph"];
  let starSlips: Span[] = [];
  try {
    source = read();
    const syntax = parse(source);
    if (own(options, "trustsScopeComments")) {
      for (const declared of declaredHostNames(source)) hostNames.add(declared);
    }
    graph = desugarGraph(syntax, source, {
      hostNames,
      fragment: false,
      refuse: (error: Diagnostic): number => diagnostics.push(error),
      warn: (warning: Warning): number => warnings.push(warning),
    });
    starSlips = findStarSlips(syntax, source, hostNames);
  } catch (thrown) {
    if (!(thrown instanceof GingerError) || thrown.code === "input") throw thrown;
    diagnostics.push(...thrown.diagnostics);
  }
  return {
    key,
    source,
    hostNames,
    warnings,
    starSlips,
    graph,
    diagnostics,
    imports: new Map(),
    scope: undefined,
  };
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
    for (const [, edge] of unit.graph?.value ?? []) {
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

export function bySourceOrder(left: Diagnostic<string>, right: Diagnostic<string>): number {
  return (own(left, "place")?.span.start ?? 0) - (own(right, "place")?.span.start ?? 0);
}

export function analyse(source: Source, options: AnalyseOptions = {}): Analysis {
  const first = open(own(options, "key") ?? source.name, source.name, () => source, options);
  const files = loadAll(first, options);
  const importsOf = (unit: Unit): Unit[] => [...unit.imports.values()].filter((to) => to !== null);
  for (const group of stronglyConnected([first], importsOf)) {
    const unchecked = new Set(group);
    for (const unit of [...group].reverse()) {
      refuseCycles(unit, group, unchecked);
      const { graph, diagnostics, imports, hostNames } = unit;
      const isIntrinsic = own(options, "isIntrinsic");
      unit.scope =
        graph && checkGraph(graph, undefined, { diagnostics, imports, hostNames, isIntrinsic });
      unchecked.delete(unit);
    }
  }
  return { files, diagnostics: files.flatMap((unit) => unit.diagnostics.sort(bySourceOrder)) };
}
