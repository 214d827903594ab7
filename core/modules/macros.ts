// A file's macros. Each one's function is a small program of its own, made of just the bindings that
// it needs, and the evaluator that is handed in runs it.
import type { Macro, MacroCall, Macros } from "../../gg/desugar/code.js";
import { type Diagnostic, quoted } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { MAX_COUNTS } from "../../gg/limits.js";
import type { Place, Span } from "../../gg/source.js";
import type { Value } from "../../gg/value.js";
import type { Analysis, SourceFile } from "../check/scope.js";
import type { Program } from "../resolve/program.js";

/** How many steps all the macros of a program may take. */
export const MAX_MACRO_STEPS = 10_000_000;

/** The means to run macros, with one budget for them all. Each method may throw a `GingerError`. */
export interface MacroEngine {
  /** The first file's graph gives the macro's function. */
  compile(analysis: Analysis): Program;
  load(program: Program): MacroCall;
  pay(steps: number): void;
}

/** What the files of one program share. */
export class Expansion {
  private parts: number = 0;
  private readonly calls: Map<Program, MacroCall> = new Map();

  constructor(readonly engine: MacroEngine) {}

  callOf(program: Program): MacroCall {
    if (!this.calls.has(program)) this.calls.set(program, this.engine.load(program));
    return this.calls.get(program) as MacroCall;
  }

  countPart(): void {
    this.engine.pay(1);
    if (++this.parts <= MAX_COUNTS.calls) return;
    const message = `macros make more than ${MAX_COUNTS.calls} edges, the limit for one program`;
    throw new GingerError({ code: "limit", message });
  }
}

export class MacroDefinition {
  private state: "new" | "compiling" | "compiled" = "new";
  private program: Program | undefined;

  /** `compile` gives nothing if the macro has errors, which it has reported. */
  constructor(
    readonly name: Value,
    private readonly extent: Span,
    private readonly file: SourceFile,
    private readonly compile: () => Program | undefined,
    private readonly refuse: (error: Diagnostic) => void,
  ) {}

  compiled(): Program | undefined {
    if (this.state === "compiling") {
      const message = `the macro ${quoted(`${this.name.value}`)} needs its own expansion`;
      const hint = "to recurse, a macro writes a call of itself inside `!code`";
      this.refuse({ code: "cycle", message, hint, place: this.name.place });
    }
    if (this.state !== "new") return this.program;
    this.state = "compiling";
    this.program = this.compile();
    this.state = "compiled";
    return this.program;
  }

  placeOfName(text: string): Place | undefined {
    const { start, end } = this.extent;
    const places = [...(this.file.mentions.get(text)?.values() ?? [])];
    const own = places.filter(({ span }) => start <= span.start && span.end <= end);
    return own.length === 1 ? own[0] : undefined;
  }
}

/** The part of a file that the macros of its importers see. */
export interface MacroFile {
  readonly macros: ReadonlyMap<string, MacroDefinition>;
  /** The names of its own graph, with the file that each import is. */
  readonly names: ReadonlyMap<string, MacroFile | undefined>;
}

export function macrosOf(file: MacroFile, expansion: Expansion): Macros {
  const holderOf = (path: readonly string[]): MacroFile | undefined =>
    path.slice(0, -1).reduce<MacroFile | undefined>((each, name) => each?.names.get(name), file);
  return {
    binds: (path: readonly string[]): boolean =>
      holderOf(path)?.names.has(path[path.length - 1]) === true,
    countPart: (): void => expansion.countPart(),
    find(path: readonly string[]): Macro | undefined {
      const definition = holderOf(path)?.macros.get(path[path.length - 1]);
      return (
        definition && {
          place: definition.name.place as Place,
          placeOfName: (text: string): Place | undefined => definition.placeOfName(text),
          prepare(): MacroCall | undefined {
            const program = definition.compiled();
            return program && expansion.callOf(program);
          },
        }
      );
    },
  };
}
