// What a REPL remembers. A binding is evaluated once, when it is entered. Each later entry is a
// program of its own, which gets the earlier values the way any program gets a host's.

import { basename } from "node:path";
import { freeNames } from "../../core/check/free-names.js";
import type { Analysis, Binding, Scope } from "../../core/check/scope.js";
import { slipsIn, unboundNames } from "../../core/check/slips.js";
import type { MacroDefinition } from "../../core/modules/macros.js";
import { type AnalysisWithMacros, analyse } from "../../core/modules/modules.js";
import type { Warning } from "../../gg/diagnostic.js";
import { parseEntry, parseFile } from "../../gg/parse.js";
import { Source } from "../../gg/source.js";
import type { BindingSyntax, EdgeSyntax, GraphSyntax } from "../../gg/syntax.js";
import { namesIn } from "../../gg/syntax.js";
import { isCallOf, isImport, isNamed, partsOf, type Syntax } from "../../gg/syntax-tree.js";
import { isName } from "../../gg/tokens.js";
import { fileLoader, importsFrom, readSource } from "../../system/source-files.js";
import { macroEngine } from "../../vm/macros.js";
import type { Limits } from "../../vm/runtime/control/budget.js";
import type { RuntimeValue } from "../../vm/runtime/values.js";
import { isExport } from "../lint/names.js";
import {
  bindingSyntax,
  CheckedFile,
  evaluateAll,
  graphGiving,
  graphOrErrors,
  graphSyntax,
  importSyntax,
  nameSyntax,
} from "./programs.js";

/**
 * An imported file, evaluated once. Entries import a stand-in for it, whose bindings are those
 * values under host names that no text can spell.
 */
interface Module {
  readonly source: Source;
  /** A file with macros has none, since their code may need any of its bindings. */
  readonly standIn: GraphSyntax | undefined;
  readonly path: string;
  readonly exports: readonly string[];
}

export interface Outcome {
  /** Of an edge. */
  readonly value?: RuntimeValue;
  readonly bound: ReadonlyMap<string, RuntimeValue>;
  readonly warnings: readonly Warning[];
}

export interface Loaded {
  readonly names: readonly string[];
  /** The file's names that are left out, since they need its `!in`. */
  readonly skipped: readonly string[];
  /** Whether its program is left out, since the file binds the name that it would get. */
  readonly skippedProgram: boolean;
}

const ENTRY_NAME = "<repl>";

/** Starts the path by which an entry imports the stand-in for a module of the session. */
const KNOWN = "\0";

function namesUsedIn(syntax: Syntax): string[] {
  const isName = syntax.kind === "name" || syntax.kind === "word";
  return isName ? [syntax.name] : partsOf(syntax).flatMap(namesUsedIn);
}

export class Session {
  private readonly values: Map<string, RuntimeValue> = new Map();
  private readonly exported: Map<string, RuntimeValue> = new Map();
  private readonly modules: Map<string, Module> = new Map();
  private readonly macros: Map<string, MacroDefinition> = new Map();
  /** The text that binds each name. */
  private readonly texts: Map<string, string> = new Map();

  constructor(private readonly limits: Limits) {}

  /** What can be written in an entry, beside the reserved names. */
  *names(): Iterable<string> {
    yield* this.values.keys();
    yield* this.macros.keys();
    for (const [name, { exports }] of this.modules) yield* exports.map((each) => `${name}.${each}`);
  }

  /** The text of the binding of `name`, or else of all bindings. */
  textOf(name?: string): string | undefined {
    return name === undefined
      ? [...new Set(this.texts.values())].join(";\n")
      : this.texts.get(name);
  }

  /** Evaluates an edge or bindings. If it throws a `GingerError`, nothing has been bound. */
  enter(text: string): Outcome {
    const source = new Source(ENTRY_NAME, text);
    const entry = parseEntry(source);
    const written = Array.isArray(entry) ? entry : [bindingSyntax("!out", entry)];
    const result = written.find(({ pattern }) => isNamed(pattern, "!out"));
    const bindings = written.filter((binding) => binding !== result);
    const patterns = bindings
      .filter(({ edge }) => !isImport(edge) && !isCallOf("macro", edge))
      .map(({ pattern }) => pattern);
    const names = patterns.flatMap(namesIn);
    const edges: EdgeSyntax[] = result ? [...names, result.edge] : names;

    const standIns = new Map<Source, Module>();
    const graph = graphGiving([...this.importsFor(written), ...bindings], edges);
    const analysis = this.analyse(source, graph, standIns);
    const scope = graphOrErrors(analysis);
    const values = evaluateAll(analysis, this.hostScopeFor(analysis), this.limits);
    const slips = slipsIn(analysis.files.slice(0, 1), (name) => this.values.has(name));
    const warnings = [...slips, ...unboundNames(scope, this.values)];

    const bound = new Map(names.map(({ name }, at) => [name, values[at]]));
    this.rememberMacros(analysis.macros);
    this.remember(source, bindings, bound);
    for (const [name, { module }] of scope.bindings) {
      if (module) this.bindModule(name, standIns.get(module.source) as Module);
    }
    return { value: values[names.length], bound, warnings };
  }

  /** Binds what the file binds without its `!in`, and its graph to its name. */
  load(path: string): Loaded {
    const file = new CheckedFile(readSource(path), path, this.limits);
    const { scope, source, syntax } = file;
    const isConstant = (binding: Binding): boolean =>
      binding.name.value !== "!out" &&
      !binding.module &&
      !binding.isHidden &&
      !scope.dependsOnInput.has(binding);
    const bound = file.evaluate(isConstant);
    const modules = this.modulesOf(scope);
    this.rememberMacros(file.macros);
    this.remember(source, syntax.bindings, bound);
    for (const [name, module] of modules) this.bindModule(name, module);

    const stem = basename(path).replace(/\.gg$/i, "");
    const name = isName(stem) && !stem.startsWith("!") && !scope.bindings.has(stem) ? stem : "main";
    const program = bound.has(name) || modules.has(name) ? undefined : file.program();
    if (program !== undefined) {
      this.bindValue(name, program, `${name} = ${source.text.slice(syntax.start, syntax.end)}`);
      bound.set(name, program);
    }
    const needInput = [...scope.bindings.values()].filter(
      (each) => !each.isHidden && scope.dependsOnInput.has(each),
    );
    return {
      names: [...modules.keys(), ...file.macros.keys(), ...bound.keys()],
      skipped: needInput.map((each) => each.name.value).filter((each) => !each.startsWith("!")),
      skippedProgram: program === undefined && scope.bindings.has("!out"),
    };
  }

  private modulesOf(scope: Scope): Map<string, Module> {
    const modules = new Map<string, Module>();
    for (const [name, { module }] of scope.bindings) {
      if (module) modules.set(name, this.evaluateModule(module.source, module.key));
    }
    return modules;
  }

  private evaluateModule(source: Source, path: string): Module {
    const file = new CheckedFile(source, path, this.limits);
    if (file.macros.size > 0) {
      const exports = [...file.scope.bindings.values()].filter(isExport);
      return { source, path, standIn: undefined, exports: exports.map(({ name }) => name.value) };
    }
    const values = file.evaluate(isExport);
    const bindings = Array.from(values, ([name, value]) => {
      const hostName = `${this.exported.size}.${name}`;
      this.exported.set(hostName, value);
      return bindingSyntax(name, nameSyntax(hostName));
    });
    return { source, path, standIn: graphSyntax(bindings), exports: [...values.keys()] };
  }

  /** Imports of the session's modules that the entry mentions and does not bind anew. */
  private importsFor(written: readonly BindingSyntax[]): BindingSyntax[] {
    if (this.modules.size === 0) return [];
    // What a macro writes may mention any of them.
    const used = written.flatMap(({ edge }) => namesUsedIn(edge));
    const wanted = new Set(this.macros.size > 0 ? this.modules.keys() : used);
    for (const { name } of written.flatMap(({ pattern }) => namesIn(pattern))) wanted.delete(name);
    return [...wanted]
      .filter((name) => this.modules.has(name))
      .map((name) => {
        const { standIn, path } = this.modules.get(name) as Module;
        return importSyntax(name, standIn ? KNOWN + name : path);
      });
  }

  private analyse(
    entry: Source,
    graph: GraphSyntax,
    standIns: Map<Source, Module>,
  ): AnalysisWithMacros {
    const read = (key: string, name: string): Source => {
      const known = key.startsWith(KNOWN) && this.modules.get(key.slice(KNOWN.length));
      const module = known || this.evaluateModule(fileLoader.read(key, name), key);
      standIns.set(module.source, module);
      return module.source;
    };
    const locate = (path: string, importer: string): string =>
      path.startsWith(KNOWN) ? path : fileLoader.locate(path, importer);
    const parse = (source: Source): GraphSyntax =>
      source === entry ? graph : (standIns.get(source)?.standIn ?? parseFile(source));
    const hostNames = [...this.values.keys(), ...this.macros.keys()];
    return analyse(entry, {
      ...importsFrom(ENTRY_NAME),
      loader: { locate, read },
      parse,
      hostNames,
      macros: macroEngine(this.limits, new Map([...this.values, ...this.exported])),
      outerMacros: this.macros,
    });
  }

  /** A copy, so that a function keeps the values it was made with when a name is bound anew. */
  private hostScopeFor({ files }: Analysis): Map<string, RuntimeValue> {
    const host = new Map<string, RuntimeValue>();
    for (const { name } of files.flatMap(({ scope }) => freeNames(scope as Scope))) {
      const owner = this.values.has(name.value) ? this.values : this.exported;
      if (owner.has(name.value)) host.set(name.value, owner.get(name.value) as RuntimeValue);
    }
    return host;
  }

  private remember(
    source: Source,
    bindings: readonly BindingSyntax[],
    values: ReadonlyMap<string, RuntimeValue>,
  ): void {
    for (const { pattern, start, end } of bindings) {
      for (const { name } of namesIn(pattern).filter(({ name }) => values.has(name))) {
        this.bindValue(name, values.get(name) as RuntimeValue, source.text.slice(start, end));
      }
    }
  }

  private rememberMacros(macros: ReadonlyMap<string, MacroDefinition>): void {
    for (const [name, macro] of macros) {
      this.values.delete(name);
      this.modules.delete(name);
      this.texts.delete(name);
      this.macros.set(name, macro);
    }
  }

  private bindValue(name: string, value: RuntimeValue, text: string): void {
    this.macros.delete(name);
    this.modules.delete(name);
    this.values.set(name, value);
    this.texts.set(name, text);
  }

  private bindModule(name: string, module: Module): void {
    this.macros.delete(name);
    this.values.delete(name);
    this.texts.delete(name);
    this.modules.set(name, module);
  }
}
