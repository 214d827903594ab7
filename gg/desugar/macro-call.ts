// One call of a macro in the text: runs it, and turns the data that it gives back into edges.
//
// Hygiene rests on marks. The argument's names have the caller's mark, and each run of a macro gets
// a new one for its own. A name is bound only by one with the same text and mark, and the macro's
// own binders get fresh spellings, so that nothing is captured:
//
//   m = !macro < { e = !in; !out = !code < { t = 100; !out = !add < (t, ~e) } < () };
//   m < t        becomes        { _t_m1 = 100; !out = !add < (_t_m1, t) } < ()
import type { Diagnostic, Note } from "../diagnostic.js";
import { GingerError } from "../error.js";
import { MAX_MACRO_NESTING, MAX_NESTING } from "../limits.js";
import type { Place } from "../source.js";
import type { EdgeSyntax } from "../syntax.js";
import { Literal, type Value, type ValueEdge } from "../value.js";
import { type Code, fold, type GraphCode, type Macro, type Macros, type NameCode } from "./code.js";
import { Context, type Meaning } from "./context.js";
import { plain, tuple, UNIT } from "./graph-builder.js";
import { carriable, input, reference } from "./names.js";
import { dataOf, literalOf, quote } from "./quotation.js";

const CALLER = 1;

/** A macro reaches no file and no C, not through what it writes either. */
const REFUSED: readonly string[] = ["!import", "!macro", "!extern"];

/** The graph around the call, or one in what the macros gave. */
interface Frame {
  readonly context: Context;
  readonly outer: Frame | undefined;
  readonly depth: number;
  /** The author of its `!out`, whose `!in` and `!recur` mean this graph. */
  readonly owner: Author | undefined;
  /** The spelling of each name that it binds, by `keyOf`. */
  readonly spellings: ReadonlyMap<string, string>;
  readonly edges: Map<Code, ValueEdge>;
}

/** The caller, or one run of a macro. */
interface Author {
  readonly id: number;
  readonly macro: Macro | undefined;
  /** The imports that lead from the caller's file to the macro's. */
  readonly imports: readonly string[];
  /** The call. */
  readonly place: Place;
}

interface Mark {
  readonly author: Author;
  /** For the `!in` and `!recur` of an argument, the graph where the macro was called. */
  readonly frame: Frame | undefined;
}

function refuse(code: Diagnostic["code"], place: Place, message: string, hint?: string): never {
  throw new GingerError({ code, message, hint, place });
}

function isReserved(code: Code, ...names: readonly string[]): code is NameCode {
  return code.kind === "name" && names.includes(code.text);
}

class Expander {
  private readonly marks: Mark[];

  constructor(
    private readonly macros: Macros,
    private readonly site: Context,
    private readonly place: Place,
  ) {
    const author = { id: CALLER, macro: undefined, imports: [], place };
    this.marks = new Array(CALLER + 1).fill({ author, frame: undefined });
  }

  expand(callee: NameCode, operands: readonly EdgeSyntax[]): ValueEdge {
    const argument = quote(operands, this.site, "argument", CALLER);
    const frame = this.frameOf(this.site, undefined, undefined, new Map());
    return this.edge({ kind: "call", callee, argument }, frame, 0);
  }

  private frameOf(
    context: Context,
    outer: Frame | undefined,
    owner: Author | undefined,
    spellings: Frame["spellings"],
  ): Frame {
    const depth = outer ? outer.depth + 1 : context.depth;
    return { context, outer, depth, owner, spellings, edges: new Map() };
  }

  private authorOf({ mark }: NameCode): Author {
    return this.marks[mark].author;
  }

  private keyOf(name: NameCode): string {
    return `${this.authorOf(name).id} ${name.text}`;
  }

  /** What a macro wrote is blamed on its call, with a note that leads into the macro. */
  private placeOf(name: NameCode): Place {
    const { macro, place } = this.authorOf(name);
    if (name.origin?.place || !macro) return name.origin?.place ?? place;
    const written = macro.placeOfName(name.text) ?? macro.place;
    const note: Note = { message: "this code comes from the macro", place: written };
    return { source: place.source, span: place.span, note };
  }

  /** `nesting` is how many expansions this stands in. */
  private edge(root: Code, frame: Frame, nesting: number): ValueEdge {
    const { graph } = frame.context;
    const { span } = this.place;
    const isQuoting = (callee: Code): boolean =>
      isReserved(callee, "!quote", "!code") || this.pathOfMacro(callee, frame) !== undefined;
    const partsOf = (code: Code): readonly Code[] => {
      if (code.kind === "tuple") return code.elements;
      return code.kind === "call" && !isQuoting(code.callee) ? [code.callee, code.argument] : [];
    };
    const make = (code: Code, made: (part: Code) => ValueEdge): ValueEdge => {
      this.macros.countPart();
      if (code.kind === "hole") return code.edge;
      if (code.kind === "name") return this.name(code, frame);
      if (code.kind === "literal") return plain(literalOf(code.value, graph, span));
      if (code.kind === "graph") return plain(this.graph(code, frame, nesting));
      if (code.kind === "tuple") return graph.share(tuple(code.elements.map(made)));
      if (!isQuoting(code.callee))
        return this.call(made(code.callee), made(code.argument), frame.context);
      return this.quotingCall(code.callee as NameCode, code.argument, frame, nesting);
    };
    return fold(root, partsOf, make, frame.edges);
  }

  private call(callee: ValueEdge, argument: ValueEdge, context: Context): ValueEdge {
    const { span } = this.place;
    const isIndex = callee.from === "value" && !callee.carried && callee.value.kind === "int";
    return isIndex
      ? context.graph.builtin("!tupEl", span, [argument, callee])
      : context.graph.call(carriable(callee, span, context), [argument]);
  }

  private quotingCall(callee: NameCode, argument: Code, frame: Frame, nesting: number): ValueEdge {
    const { context } = frame;
    const place = this.placeOf(callee);
    if (callee.text === "!code") return dataOf(argument, context, place.span);
    if (callee.text === "!quote") {
      if (argument.kind !== "name") refuse("form", place, "`!quote` needs one name");
      return context.graph.quote(argument.text, place.span);
    }
    if (nesting >= MAX_MACRO_NESTING) {
      const message = `more than ${MAX_MACRO_NESTING} expansions of macros stand inside each other`;
      refuse("limit", place, message, "does the macro's recursion ever end?");
    }
    const result = this.run(this.pathOfMacro(callee, frame) as string[], argument, frame, place);
    return result ? this.edge(result, frame, nesting + 1) : UNIT;
  }

  private run(path: string[], argument: Code, frame: Frame, place: Place): Code | undefined {
    const macro = this.macros.find(path) as Macro;
    const marks = new Map<bigint, number>();
    const markFor = (written: bigint): number => {
      if (!marks.has(written)) {
        const author = { id: this.marks.length, macro, imports: path.slice(0, -1), place };
        marks.set(written, this.marks.push({ author, frame: undefined }) - 1);
      }
      return marks.get(written) as number;
    };
    try {
      return macro.prepare()?.(this.pinned(argument, frame), markFor);
    } catch (thrown) {
      if (!(thrown instanceof GingerError)) throw thrown;
      const [{ code, message, hint, place: inside }] = thrown.diagnostics;
      const notes = [{ message: "in the macro", place: inside ?? macro.place }];
      throw new GingerError({ code, message, hint, place, notes }, { cause: thrown.cause });
    }
  }

  /** Ties the argument's `!in` and `!recur` to what they mean here, wherever the macro puts them. */
  private pinned(argument: Code, frame: Frame): Code {
    const pins = new Map<number, number>();
    const partsOf = (code: Code): readonly Code[] => {
      if (code.kind === "tuple") return code.elements;
      return code.kind === "call" ? [code.callee, code.argument] : [];
    };
    return fold(argument, partsOf, (code, made: (part: Code) => Code): Code => {
      if (code.kind === "tuple") return { kind: "tuple", elements: code.elements.map(made) };
      if (code.kind === "call") {
        return { kind: "call", callee: made(code.callee), argument: made(code.argument) };
      }
      if (!isReserved(code, "!in", "!recur") || this.marks[code.mark].frame) return code;
      const pin = { author: this.authorOf(code), frame: this.graphOf(code, frame) };
      if (!pins.has(code.mark)) pins.set(code.mark, this.marks.push(pin) - 1);
      return { ...code, mark: pins.get(code.mark) as number };
    });
  }

  /** The graph that an `!in` or a `!recur` means. */
  private graphOf(name: NameCode, innermost: Frame): Frame {
    const { author, frame: pinned } = this.marks[name.mark];
    let frame: Frame | undefined = innermost;
    while (frame && frame.owner !== author) frame = frame.outer;
    return pinned ?? frame ?? innermost;
  }

  private spellingOf(name: NameCode, innermost: Frame): string | undefined {
    const key = this.keyOf(name);
    let frame: Frame | undefined = innermost;
    while (frame && !frame.spellings.has(key)) frame = frame.outer;
    return frame?.spellings.get(key);
  }

  private pathOfMacro(callee: Code, frame: Frame): string[] | undefined {
    if (callee.kind !== "name" || this.spellingOf(callee, frame)) return undefined;
    const { macro, imports } = this.authorOf(callee);
    const path = [...imports, ...callee.text.split(".")];
    const isVisible = macro !== undefined || !this.site.hides(path[0]);
    return isVisible && this.macros.find(path) ? path : undefined;
  }

  private name(name: NameCode, frame: Frame): ValueEdge {
    const { text, origin } = name;
    const place = this.placeOf(name);
    if (REFUSED.includes(text)) refuse("form", place, `a macro cannot write \`${text}\``);
    if (text === "!in" || text === "!recur") return plain(this.ofGraph(name, frame, place));
    const spelling = text.startsWith("!") ? text : this.spellingOf(name, frame);
    if (spelling) return plain(new Literal("name", spelling, place, origin?.shorthand));
    if (this.authorOf(name).macro) return this.ofMacroFile(name, frame.context, place);
    if (text.includes(".")) return plain(new Literal("member", text, place));
    const kind = origin?.shorthand === "word" ? "word" : "name";
    return plain(reference({ kind, name: text, ...place.span }, this.site));
  }

  private ofGraph(name: NameCode, frame: Frame, place: Place): Value {
    const { context } = this.graphOf(name, frame);
    if (name.text === "!in" && context === frame.context) return input(context, place.span);
    if (name.text === "!in") {
      const { braces, file } = context;
      const alias = new Literal("name", file.freshName("in"), place, "hidden");
      braces.bind(alias, plain(braces.name("!in", place.span)));
      return alias;
    }
    if (context === frame.context)
      return reference({ kind: "name", name: "!recur", ...place.span }, context);
    const message = "this `!recur` would stand inside a graph that a macro wrote";
    return refuse("form", place, message, "give the function a name, and call it by that");
  }

  /** A free name of a macro's own. Whatever the caller binds, it means what it does in that file. */
  private ofMacroFile(name: NameCode, context: Context, place: Place): ValueEdge {
    const { text } = name;
    const { file, graph } = context;
    const path = [...this.authorOf(name).imports, ...text.split(".")];
    if (path.length > 1 && (text.includes(".") || this.macros.binds(path))) {
      return plain(new Literal("member", path.join("."), place, "macro"));
    }
    if (path.length === 1 && this.macros.binds(path)) {
      file.use(text);
      return plain(new Literal("name", context.hides(text) ? file.aliasOf(text) : text, place));
    }
    if (!context.meaningOf(text)) return plain(new Literal("name", text, place));
    if (!file.options.hostNames.has(text)) return graph.quote(text, place.span);
    return refuse("name", place, `this macro needs the host's \`${text}\`, which a binding hides`);
  }

  private graph({ bindings, place = this.place }: GraphCode, outer: Frame, nesting: number): Value {
    if (outer.depth >= MAX_NESTING) {
      refuse("limit", this.place, `more than ${MAX_NESTING} graphs stand inside each other`);
    }
    const { file } = this.site;
    const names = bindings.map(([name]) => name as NameCode);
    const isKept = (name: NameCode): boolean =>
      name.text.startsWith("!") || (!this.authorOf(name).macro && !name.origin?.shorthand);
    const spellings = new Map(
      names.map((name) => [this.keyOf(name), isKept(name) ? name.text : file.freshName(name.text)]),
    );
    const meanings = new Map(Array.from(spellings.values(), (name) => [name, "value" as Meaning]));
    const context = new Context(file, outer.context, "braces", () => meanings);
    const result = names.find(({ text }) => text === "!out");
    const frame = this.frameOf(context, outer, result && this.authorOf(result), spellings);
    names.forEach((name, at) => {
      const spelling = spellings.get(this.keyOf(name)) as string;
      // A name that a macro binds for its caller is no mistake if it goes unused.
      const shorthand = isKept(name) && name.origin ? undefined : "hidden";
      const literal = new Literal(
        "name",
        spelling,
        this.placeOf(name),
        spelling === "!out" ? undefined : shorthand,
      );
      context.graph.bind(literal, this.edge(bindings[at][1], frame, nesting));
    });
    return context.graph.finish(place.span);
  }
}

/** Whether the edge that carries this is a call of a macro. */
export function isMacro(carried: Value, context: Context): boolean {
  const { macros } = context.file.options;
  if (!macros || context.quotation) return false;
  if (carried.kind !== "name" && carried.kind !== "member") return false;
  const path = carried.value.split(".");
  const isPrivate = path.length > 1 && path[1].startsWith("_");
  return !isPrivate && !context.hides(path[0]) && macros.find(path) !== undefined;
}

export function expandMacro(
  carried: Value,
  operands: readonly EdgeSyntax[],
  context: Context,
): ValueEdge {
  const { source, options } = context.file;
  const origin = carried as Literal<"name"> | Literal<"member">;
  options.mention(origin);
  // Calls that are written alike are one edge, though each would get fresh names of its own.
  const key = [
    origin.value,
    ...operands.map(({ start, end }) => source.text.slice(start, end)),
  ].join("\0");
  try {
    const callee = { kind: "name", text: origin.value, mark: CALLER, origin } as const;
    const call = new Expander(options.macros as Macros, context, origin.place as Place);
    if (!context.macroCalls.has(key)) context.macroCalls.set(key, call.expand(callee, operands));
    return context.macroCalls.get(key) as ValueEdge;
  } catch (thrown) {
    if (!(thrown instanceof GingerError)) throw thrown;
    const [error] = thrown.diagnostics;
    options.refuse({ ...error, place: error.place ?? origin.place });
    return UNIT;
  }
}
