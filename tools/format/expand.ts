// A program in plain graph notation. It prints the graph that runs, and not the syntax.
//
// That graph shares edges, and as a tree it could be exponential, so some edges get a fresh name.
// An edge is spelt once, and the same wherever it stands: equal edges stay equal, and no others are.
import type { BuiltinName, FormName } from "../../core/builtins/builtins.js";
import { type AnalyseOptions, analyse } from "../../core/modules/modules.js";
import { encode } from "../../gg/encode.js";
import { GingerError } from "../../gg/error.js";
import { MAX_NESTING } from "../../gg/limits.js";
import { Source } from "../../gg/source.js";
import { declaredHostNames } from "../../gg/star-slips.js";
import { lineEnd } from "../../gg/tokens.js";
import type { Literal, Value, ValueEdge } from "../../gg/value.js";
import { quietMacros } from "../../vm/macros.js";
import { format } from "./format.js";

/** Half a line. A shared edge that is no longer is written wherever it is used. */
const LONGEST_REPEATED = 40;
/** Deeper brackets would be indented off the page. */
const MOST_NESTED = 16;

type Part = ValueEdge | Value;

interface Spelling {
  readonly text: string;
  /** How many brackets stand inside each other in it. */
  readonly nesting: number;
}

function isEdge(part: Part): part is ValueEdge {
  return "from" in part;
}

/** An edge that only passes a value on is that value. */
function bare(edge: ValueEdge): Part {
  return edge.from === "value" && !edge.carried ? edge.value : edge;
}

function operandsOf(edge: ValueEdge): Part[] {
  return edge.from === "value" ? [edge.value] : edge.ins.map(bare);
}

function partsOf(part: Part): Part[] {
  if (!isEdge(part)) return [];
  return part.carried ? [part.carried, ...operandsOf(part)] : operandsOf(part);
}

/** These forms are allowed only as the whole edge of a binding. */
const BINDING_FORMS: readonly FormName[] = ["!import", "!macro", "!extern"];

function isName(part: Part | undefined, name: BuiltinName | FormName | "!out"): boolean {
  return part !== undefined && !isEdge(part) && part.kind === "name" && part.value === name;
}

/** What `root` is made of and `seen` lacks, parts first. A chain is too long for recursion. */
function newParts(root: Part, seen: Set<Part>): Part[] {
  const order: Part[] = [];
  const stack: [Part, boolean][] = [[root, false]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [part, isReady] = top;
    if (isReady) order.push(part);
    if (seen.has(part)) continue;
    seen.add(part);
    stack.push([part, true]);
    for (const inner of partsOf(part).reverse()) stack.push([inner, false]);
  }
  return order;
}

function addNames(graph: Literal<"graph">, names: Set<string>, seen: Set<Part>): void {
  for (const [name, edge] of graph.value) {
    for (const part of [name, ...newParts(bare(edge), seen)]) {
      if (isEdge(part)) continue;
      if (part.kind === "name") names.add(part.value);
      if (part.kind === "graph") addNames(part, names, seen);
    }
  }
}

function* freshNames(graph: Literal<"graph">): Generator<string, never> {
  const taken = new Set<string>();
  addNames(graph, taken, new Set());
  for (let number = 1; ; number++) if (!taken.has(`_e${number}`)) yield `_e${number}`;
}

function bracketed([open, close]: string, items: readonly Spelling[]): Spelling {
  return {
    text: open + items.map(({ text }) => text).join(", ") + close,
    nesting: 1 + items.reduce((most, { nesting }) => Math.max(most, nesting), 0),
  };
}

function applied(callee: Spelling, operand: Spelling): Spelling {
  return {
    text: `${callee.text} < ${operand.text}`,
    nesting: Math.max(callee.nesting, operand.nesting),
  };
}

/** Spells one graph, which is the `depth`th of those that stand inside each other. */
class GraphPrinter {
  private readonly bindings: string[] = [];
  private nesting: number = 0;
  private readonly uses: Map<Part, number> = new Map();
  private readonly spellings: Map<Part, Spelling> = new Map();
  private readonly names: Map<Part, Spelling> = new Map();

  constructor(
    private readonly fresh: Iterator<string, never>,
    private readonly depth: number,
  ) {}

  print(graph: Literal<"graph">): Spelling {
    const seen = new Set<Part>();
    // A program has no further use for its macros, but a module still exports them.
    const isProgram = [...graph.value].some(([name]) => isName(name, "!out"));
    const kept = [...graph.value].filter(
      ([, edge]) => !isProgram || !isName(edge.carried, "!macro"),
    );
    const bindings = kept.map(([name, edge]) => {
      const root = bare(edge);
      return { name, root, parts: newParts(root, seen) };
    });
    for (const { root, parts } of bindings) {
      for (const part of [root, ...parts.flatMap(partsOf)]) {
        this.uses.set(part, (this.uses.get(part) ?? 0) + 1);
      }
    }
    for (const { name, root, parts } of bindings) {
      for (const part of parts) this.spellings.set(part, this.spell(part));
      // As whole bindings, these mean more than a name for them would.
      const stays = isEdge(root)
        ? BINDING_FORMS.some((form) => isName(root.carried, form))
        : root.kind === "graph";
      const isWhole = stays || this.uses.get(root) === 1;
      this.bind(encode(name), isWhole ? (this.spellings.get(root) as Spelling) : this.use(root));
    }
    return { text: `{${this.bindings.join(";")}}`, nesting: this.nesting + 1 };
  }

  private bind(name: string, { text, nesting }: Spelling): void {
    this.bindings.push(`${name} = ${text}`);
    this.nesting = Math.max(this.nesting, nesting);
  }

  /** The part as another one mentions it: in full, or by a name. */
  private use(part: Part): Spelling {
    const spelling = this.names.get(part) ?? (this.spellings.get(part) as Spelling);
    if (this.names.has(part) || (!isEdge(part) && part.kind !== "graph")) return spelling;
    const isRepeated = this.uses.get(part) !== 1 && spelling.text.length > LONGEST_REPEATED;
    const isDeep = spelling.nesting >= Math.min(MOST_NESTED, MAX_NESTING - this.depth);
    if (!isRepeated && !isDeep) return spelling;
    const name = { text: this.fresh.next().value, nesting: 0 };
    this.names.set(part, name);
    this.bind(name.text, spelling);
    return name;
  }

  private spell(part: Part): Spelling {
    if (!isEdge(part)) {
      if (part.kind === "graph") return new GraphPrinter(this.fresh, this.depth + 1).print(part);
      return { text: encode(part), nesting: 0 };
    }
    const { carried } = part;
    const operands = operandsOf(part);
    const callee = carried && this.use(carried);
    const items = operands.map((operand) => this.use(operand));
    const last = operands.at(-1);
    const lastKind = last && !isEdge(last) && last.kind;
    if (isName(carried, "!quote") && items.length === 1 && lastKind === "name") {
      return { text: `'${items[0].text}`, nesting: 0 };
    }
    if (isName(carried, "!tupEl") && items.length === 2 && lastKind === "int") {
      return applied(items[1], items[0]);
    }
    if (isName(carried, "!cons") && items.length > 1 && isName(last, "!nil")) {
      return bracketed("[]", items.slice(0, -1));
    }
    const operand = items.length === 1 ? items[0] : bracketed("()", items);
    return callee ? applied(callee, operand) : operand;
  }
}

/** The lines that tools read. Other comments have no place in a graph. */
function headerOf(source: Source): string {
  const { text } = source;
  const interpreter = text.startsWith("#!") ? `${text.slice(0, lineEnd(text, 0))}\n` : "";
  const names = [...declaredHostNames(source)];
  return interpreter + (names.length > 0 ? `* scope: ${names.join(", ")}\n` : "");
}

/** The program without its shorthand, formatted. Throws a `GingerError` if it has static errors. */
export function expand(source: Source, options: AnalyseOptions = {}): string {
  const { files, diagnostics } = analyse(source, {
    macros: quietMacros,
    ...options,
    trustsScopeComments: true,
  });
  if (diagnostics.length > 0) throw new GingerError(diagnostics);
  const graph = files[0].scope?.literal as Literal<"graph">;
  const { text } = new GraphPrinter(freshNames(graph), 1).print(graph);
  return format(new Source(`the expansion of ${source.name}`, headerOf(source) + text));
}
