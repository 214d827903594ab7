// The edges of one graph as terms, of which equal ones are one. Shorthand stays as it was written.
import type { Source, Span } from "../../gg/source.js";
import type {
  ArrowSyntax,
  ChainSyntax,
  EdgeSyntax,
  PathSyntax,
  RecordSyntax,
} from "../../gg/syntax.js";
import { partsOf, type Syntax, ungrouped } from "../../gg/syntax-tree.js";
import { freeReferences, namesBoundBy, type Reference } from "../references.js";
import { type Choice, choiceIn } from "./choices.js";
import { patternParts, shortened, spelling } from "./labels.js";
import { operandsOf } from "./operands.js";
import type { Subject } from "./subject.js";

/** These have a slot for each of their ins. Those of a formula or a function are names. */
export type Compound = "tuple" | "list" | "record" | "field" | "if" | "match" | "arm" | "operation";

export interface Term {
  readonly id: number;
  readonly kind: "token" | "name" | "call" | "formula" | "function" | Compound;
  /** The text before, between and after its ins; of a call, what it carries. */
  readonly texts: readonly string[];
  readonly ins: readonly Term[];
  /** How each of its ins is spelt in a formula, or else what it is to an `!if` or a `!match`. */
  readonly marks: readonly string[];
  /** Of the first that is written. */
  readonly span: Span;
  uses: number;
}

/** A `=>` function longer than this gets a frame of its own. */
const LONGEST_UNFRAMED = 60;
/** A call in an arm that no wire leads to is written out, up to this length. */
const LONGEST_IN_ARM = 28;
/** A longer formula would not fit 100 columns, so it is taken apart or cut short. */
const LONGEST_FORMULA = 76;
/** Past this, a record's keys do not fit in a row, and each gets a vertex. */
const WIDEST_KEYS = 56;

function between(open: string, count: number, close: string): string[] {
  return [open, ...Array<string>(count - 1).fill(", "), close];
}

function holdsGraph(syntax: Syntax): boolean {
  return syntax.kind === "graph" || partsOf(syntax).some(holdsGraph);
}

export class Terms {
  /** Each after its ins. */
  readonly all: Map<string, Term> = new Map();
  /** The functions that get a frame. */
  readonly framed: Subject[] = [];
  private readonly titles: Map<string, string> = new Map();
  /** For each name of the arms around the edge in hand, where its arm starts. */
  private armNames: ReadonlyMap<string, number> = new Map();

  constructor(
    private readonly source: Source,
    /** Whether a name has a vertex in this graph. */
    private readonly hasVertex: (name: string) => boolean,
    private readonly nextTitle: () => string,
    /** Whether each part of a formula gets a term, so that its value can be shown. */
    private readonly takesApart: boolean,
  ) {}

  of(syntax: EdgeSyntax): Term {
    switch (syntax.kind) {
      case "name":
        return this.name(syntax);
      case "word": {
        // A name from outside needs a vertex to show its value.
        const isShown = this.takesApart && !this.isWired(syntax.name);
        if (!isShown) return this.name(syntax);
        return this.intern("operation", [syntax.name], [], syntax, [], this.armsOf(syntax));
      }
      case "chain":
        return this.chain(syntax);
      case "tuple":
      case "list": {
        const ins = syntax.elements.map((element) => this.of(element));
        const [open, close] = syntax.kind === "list" ? "[]" : "()";
        if (ins.length === 0) return this.intern("token", [open + close], [], syntax);
        if (ins.length === 1 && syntax.kind === "tuple") return ins[0];
        return this.intern(syntax.kind, between(open, ins.length, close), ins, syntax);
      }
      case "record":
        return this.record(syntax);
      case "path":
        return this.path(syntax);
      case "graph":
        return this.unnamed(syntax);
      case "arrow":
        return !this.takesApart && this.isShort(syntax, LONGEST_UNFRAMED)
          ? this.formula(syntax)
          : this.unnamed(syntax);
      case "int":
      case "float":
      case "string":
      case "quote":
        return this.asText(syntax);
      default:
        return this.formula(syntax);
    }
  }

  /** Gives the function a frame. Its term has the names that it captures from this graph. */
  frame(subject: Subject): Term {
    this.framed.push(subject);
    return this.captures(subject);
  }

  private captures({ title, syntax }: Subject): Term {
    const names = this.wiredIn(syntax);
    if (names.length === 0) return this.intern("token", [title], [], syntax);
    const ins = names.map((each) => this.name(each));
    const marks = names.map(({ name }) => name);
    return this.intern("function", between(`${title} uses `, ins.length, ""), ins, syntax, marks);
  }

  private unnamed(syntax: Subject["syntax"]): Term {
    const key = this.armsOf(syntax) + this.source.text.slice(syntax.start, syntax.end);
    const known = this.titles.get(key);
    if (known) return this.captures({ title: known, syntax });
    const title = this.nextTitle();
    this.titles.set(key, title);
    return this.frame({ title, syntax });
  }

  private intern(
    kind: Term["kind"],
    texts: readonly string[],
    ins: readonly Term[],
    { start, end }: Span,
    marks: readonly string[] = [],
    identity: string = "",
  ): Term {
    const key = [kind, identity, ins.map(({ id }) => id), texts.join("\n"), marks].join("\n");
    let term = this.all.get(key);
    if (!term) {
      term = { id: this.all.size, kind, texts, ins, marks, span: { start, end }, uses: 0 };
      this.all.set(key, term);
      for (const input of ins) input.uses++;
    }
    return term;
  }

  /** Whether it can be shown as its text. */
  private isShort(syntax: Syntax, longest: number): boolean {
    const { start, end } = syntax;
    if (end - start > longest || holdsGraph(syntax)) return false;
    return !/[\r\n]/.test(this.source.text.slice(start, end));
  }

  private asText(syntax: Syntax): Term {
    const text = spelling(this.source, syntax);
    return this.intern("token", [text], [], syntax, [], this.armsOf(syntax));
  }

  private isWired(name: string): boolean {
    return !this.armNames.has(name) && this.hasVertex(name);
  }

  private wiredIn(syntax: Syntax): Reference[] {
    return freeReferences(syntax).filter(({ name }) => this.isWired(name));
  }

  /** Tells apart equal texts whose names belong to different arms. */
  private armsOf(syntax: Syntax): string {
    if (this.armNames.size === 0) return "";
    return freeReferences(syntax)
      .flatMap(({ name }) => this.armNames.get(name) ?? [])
      .join();
  }

  private name(reference: Reference): Term {
    const { name } = reference;
    const kind = this.isWired(name) ? "name" : "token";
    return this.intern(kind, [name], [], reference, [], `${this.armNames.get(name) ?? ""}`);
  }

  /** One vertex that shows the text, with a wire to the first use of each name. */
  private formula(syntax: EdgeSyntax): Term {
    const shown = syntax.kind === "formula" ? syntax.body : syntax;
    if (this.takesApart) return shown === syntax ? this.apart(syntax) : this.of(shown);
    if (spelling(this.source, shown).length > LONGEST_FORMULA) return this.longFormula(shown);
    const names = this.wiredIn(shown);
    const texts = [...names, undefined].map((next, at) =>
      spelling(this.source, {
        start: names[at - 1]?.end ?? shown.start,
        end: next?.start ?? shown.end,
      }),
    );
    const ins = names.map((each) => this.name(each));
    const marks = names.map((each) => spelling(this.source, each));
    return this.intern("formula", texts, ins, syntax, marks, this.armsOf(syntax));
  }

  /** One operation of a formula, with a slot for each operand. */
  private apart(syntax: EdgeSyntax): Term {
    const choice = choiceIn(syntax);
    if (choice) return this.choice(choice);
    if (syntax.kind === "keyword" && syntax.means === "!in")
      return this.name({ ...syntax, name: "!in" });
    const operands = operandsOf(syntax);
    if (operands.length === 0 && syntax.kind !== "path") return this.asText(syntax);
    const texts = [...operands, undefined].map((next, at) =>
      spelling(this.source, {
        start: operands[at - 1]?.end ?? syntax.start,
        end: next?.start ?? syntax.end,
      }),
    );
    const ins = operands.map((each) => this.of(each));
    return this.intern("operation", texts, ins, syntax, [], this.armsOf(syntax));
  }

  /** Its branches, arms or elements are formulas of their own. Any other shows its start. */
  private longFormula(written: EdgeSyntax): Term {
    const syntax = ungrouped(written);
    if (syntax.kind === "arrow") return this.unnamed(syntax);
    if (["tuple", "list", "record"].includes(syntax.kind)) return this.of(syntax);
    const choice = choiceIn(syntax);
    if (choice) return this.choice(choice);
    const names = this.wiredIn(syntax);
    const marks = names.map(({ name }) => name);
    const uses = names.length > 0 ? between("  uses ", names.length, "") : [""];
    const room = Math.max(LONGEST_FORMULA - uses.join("").length - marks.join("").length, 20);
    const texts = uses.with(0, shortened(spelling(this.source, syntax), room) + uses[0]);
    const ins = names.map((each) => this.name(each));
    return this.intern(
      "formula",
      texts,
      ins,
      syntax,
      marks,
      this.armsOf(syntax) + spelling(this.source, syntax),
    );
  }

  /** The steps from a name of this graph are what an arrow carries. */
  private path(syntax: PathSyntax): Term {
    const { base, steps, start, end } = syntax;
    const [wired] = this.wiredIn(syntax);
    const isNamed = !base || base.kind === "name" || (this.takesApart && base.kind === "word");
    const isPlain = isNamed && steps.every(({ kind }) => kind === "key");
    if (!isPlain) return this.formula(syntax);
    if (!wired) return this.takesApart ? this.apart(syntax) : this.asText(syntax);
    const carried = spelling(this.source, { start: base?.end ?? start, end });
    return this.intern("call", [carried], [this.name(wired)], syntax);
  }

  private record(syntax: RecordSyntax): Term {
    const { elements } = syntax;
    if (elements.length === 0) return this.intern("token", ["{:}"], [], syntax);
    const keys = elements.map((each) => {
      if (each.kind === "spread") return "...";
      const text = each.label ? spelling(this.source, each.label) : undefined;
      const last = each.value.kind === "path" ? each.value.steps.at(-1) : undefined;
      return `${text ?? spelling(this.source, last ?? each.value).replace(/^\??\./, "")}: `;
    });
    const values = elements.map(({ value }) => this.of(value));
    if (keys.join(", ").length > WIDEST_KEYS) {
      const ins = values.map((value, at) =>
        this.intern("field", [keys[at], ""], [value], elements[at]),
      );
      return this.intern("record", between("{", ins.length, "}"), ins, syntax);
    }
    const texts = keys.map((key, at) => (at === 0 ? "{" : ", ") + key);
    return this.intern("record", [...texts, "}"], values, syntax);
  }

  private chain(syntax: ChainSyntax): Term {
    const choice = choiceIn(syntax);
    const carried = choice ? syntax.carried.slice(0, -1) : syntax.carried;
    const labels = carried.map((each) =>
      each.kind === "graph"
        ? this.unnamed(each).texts[0].split(" ")[0]
        : spelling(this.source, each),
    );
    return carried.reduceRight(
      (term: Term, each, at) => {
        const span = { start: each.start, end: syntax.end };
        return this.intern("call", [labels[at]], [term], span, [], this.armsOf(each));
      },
      choice ? this.choice(choice) : this.of(syntax.operand),
    );
  }

  private choice({ form, elements, span }: Choice): Term {
    if (form === "if") {
      const marks = elements.map((_, at) =>
        at % 2 === 1 ? "then" : at === 0 ? "if" : at < elements.length - 1 ? "else if" : "else",
      );
      const texts = marks.map((mark, at) => (at === 0 ? `${mark} ` : ` ${mark} `));
      const ins = elements.map((each) => this.of(each));
      return this.intern("if", [...texts, ""], ins, span, marks);
    }
    const [subject, arms] = [elements[0], elements.slice(1) as ArrowSyntax[]];
    const ins = [this.of(subject), ...arms.map((arm) => this.arm(arm))];
    const marks = ["match", ...arms.map((_, at) => `arm ${at + 1}`)];
    return this.intern(
      "match",
      ["match ", ...between(" with ", arms.length, "")],
      ins,
      span,
      marks,
    );
  }

  private arm(syntax: ArrowSyntax): Term {
    const { pattern, guard, body, start } = syntax;
    const outer = this.armNames;
    const own = namesBoundBy(syntax).map(({ name }): [string, number] => [name, start]);
    this.armNames = new Map([...outer, ...own]);
    const ins = (guard ? [guard, body] : [body]).map((each) => {
      const isBrief =
        !this.takesApart && each.kind === "chain" && this.isShort(each, LONGEST_IN_ARM);
      return isBrief && this.wiredIn(each).length === 0 ? this.asText(each) : this.of(each);
    });
    this.armNames = outer;
    const label = patternParts(this.source, pattern).join("");
    return guard
      ? this.intern("arm", [`${label} if `, " => ", ""], ins, syntax, ["if", "then"])
      : this.intern("arm", [`${label} => `, ""], ins, syntax, ["then"]);
  }
}
