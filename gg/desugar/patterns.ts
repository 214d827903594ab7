// Patterns, as the tests that a value must pass and the edges that give its parts.
import { quoted } from "../diagnostic.js";
import { firstCharacter } from "../grammar/combinators.js";
import type { Span } from "../source.js";
import type { ListPatternSyntax, NameSyntax, PatternSyntax } from "../syntax.js";
import type { ValueEdge } from "../value.js";
import type { Context } from "./context.js";
import { plain, tuple } from "./graph-builder.js";
import { expandUnquote } from "./quotation.js";
import { refuseRepeatedKeys } from "./records.js";

export interface Test {
  readonly edge: ValueEdge;
  /** Whether the edge must be true, or false. */
  readonly wanted: boolean;
  /** What passing says of a value. A value has only one shape, so passing rules out all others. */
  readonly shows: { readonly subject: ValueEdge; readonly shape: string } | undefined;
  /** Whether evaluating it can be seen, as it can for a guard or a lazy cell. */
  readonly visible: boolean;
}

/** The test as a condition of `!if`. */
export function conditionOf({ edge, wanted }: Test, span: Span, { graph }: Context): ValueEdge {
  return wanted ? edge : graph.builtin("!not", span, [edge], "pattern");
}

export function allOf(tests: readonly Test[], span: Span, context: Context): ValueEdge {
  const conditions = tests.map((test) => conditionOf(test, span, context));
  return conditions.length === 1 ? conditions[0] : context.graph.builtin("!and", span, conditions);
}

/** Takes a subject apart by a pattern. Its tests are in the order in which they must be made. */
export class Matcher {
  readonly tests: Test[] = [];
  readonly parts: [NameSyntax, ValueEdge][] = [];

  constructor(private readonly context: Context) {}

  add(pattern: PatternSyntax, edge: ValueEdge): this {
    const subject = this.context.graph.share(edge);
    switch (pattern.kind) {
      case "name":
        if (pattern.name !== "_") this.parts.push([pattern, subject]);
        break;
      case "pattern":
        this.addTuple(pattern.elements, subject, pattern);
        break;
      case "listPattern":
        this.addList(pattern, subject, (element, part) => this.add(element, part));
        break;
      case "recordPattern":
        refuseRepeatedKeys(pattern.elements, this.context);
        this.expect(subject, "map", this.isKind(subject, "map", pattern));
        for (const field of pattern.elements) {
          const entry = [subject, this.context.graph.string(field.key, field)];
          this.tests.push({
            edge: this.call("!has", field, entry),
            wanted: true,
            shows: undefined,
            visible: false,
          });
          this.add(field.value, this.call("!get", field, entry));
        }
        break;
      case "unquote":
        this.context.refuse("form", pattern, "`~` cannot stand in the pattern of an arm");
        break;
      default:
        this.addConstant(subject, this.context.expand(pattern), pattern);
    }
    return this;
  }

  /** Tests the list's own cells, and hands each element to `addElement` as it comes. */
  addList(
    pattern: ListPatternSyntax,
    subject: ValueEdge,
    addElement: (pattern: PatternSyntax, part: ValueEdge) => void,
  ): void {
    const bracket = firstCharacter(pattern);
    const expectEmpty = (list: ValueEdge, wanted: boolean): void => {
      this.tests.push({
        edge: this.call("!isEmpty", bracket, [list]),
        wanted,
        shows: undefined,
        visible: true,
      });
    };
    this.expect(subject, "list", this.isKind(subject, "list", bracket));
    let rest = subject;
    for (const element of pattern.elements) {
      expectEmpty(rest, false);
      addElement(element, this.call("!first", bracket, [rest]));
      rest = this.call("!rest", bracket, [rest]);
    }
    if (pattern.rest) addElement(pattern.rest.value, rest);
    else expectEmpty(rest, true);
  }

  private addTuple(elements: readonly PatternSyntax[], subject: ValueEdge, span: Span): void {
    const { graph } = this.context;
    const { length } = elements;
    if (length === 0) this.addConstant(subject, tuple([]), span);
    if (length === 1) this.add(elements[0], subject);
    if (length < 2) return;
    // A tuple that is written in place need never be built.
    const isWritten = subject.from === "tuple" && !subject.carried;
    const size = graph.int(length, span);
    if (isWritten && subject.ins.length === length) {
      for (const [at, element] of elements.entries()) this.add(element, subject.ins[at]);
      return;
    }
    const hasSize = this.call("!eq", span, [this.call("!size", span, [subject]), size]);
    const fits = this.call("!and", span, [this.isKind(subject, "tuple", span), hasSize]);
    this.expect(subject, `tuple ${length}`, fits);
    const unpacked = this.call("!unpack", span, [subject, size]);
    elements.forEach((element, at) => {
      this.add(element, this.call("!tupEl", span, [unpacked, graph.int(at, span)]));
    });
  }

  private addConstant(subject: ValueEdge, constant: ValueEdge, span: Span): void {
    const { kind, value } = constant.from === "value" ? constant.value : { kind: "()", value: "" };
    // `1` and `1.0` are equal, so they are one shape.
    const isWhole = kind === "int" || (kind === "float" && Number.isInteger(value));
    const shape = isWhole ? `${BigInt(value as number | bigint)}` : `${kind} ${value}`;
    this.expect(subject, shape, this.call("!eq", span, [subject, constant]));
  }

  private isKind(subject: ValueEdge, kind: string, span: Span): ValueEdge {
    const found = this.call("!kind", span, [subject]);
    return this.call("!eq", span, [found, this.context.graph.quote(kind, span)]);
  }

  private expect(subject: ValueEdge, shape: string, edge: ValueEdge): void {
    this.tests.push({ edge, wanted: true, shows: { subject, shape }, visible: false });
  }

  private call(name: string, span: Span, ins: readonly ValueEdge[]): ValueEdge {
    return this.context.graph.builtin(name, span, ins, "pattern");
  }
}

/** The list, once it is known to have the pattern's length. */
function checkedList(pattern: ListPatternSyntax, edge: ValueEdge, context: Context): ValueEdge {
  const { graph } = context;
  const list = graph.share(plain(graph.hide(edge, "list", pattern)));
  const matcher = new Matcher(context);
  matcher.addList(pattern, list, () => undefined);
  const fits = allOf(matcher.tests, pattern, context);
  const failure = graph.failure(list, fits, pattern, "listPattern");
  return graph.builtin("!if", pattern, [fits, list, failure]);
}

/** Binds the names of a pattern that stands before `=`, or before the `=>` of a function. */
export function bindPattern(pattern: PatternSyntax, edge: ValueEdge, context: Context): void {
  const { graph } = context;
  if (pattern.kind === "name") {
    if (pattern.name !== "_") graph.bind(graph.name(pattern.name, pattern), edge);
  } else if (pattern.kind === "unquote") {
    graph.bind(expandUnquote(pattern, context), edge);
  } else if (pattern.kind === "listPattern") {
    new Matcher(context).addList(pattern, checkedList(pattern, edge, context), (element, part) =>
      bindPattern(element, part, context),
    );
  } else if (pattern.kind !== "pattern") {
    const written = context.file.source.text.slice(pattern.start, pattern.end);
    const message = `${quoted(written)} can be a pattern only in an arm of \`!match\``;
    context.refuse("syntax", pattern, message, "a function takes names, tuples and lists");
  } else if (pattern.elements.length === 1) {
    bindPattern(pattern.elements[0], edge, context);
  } else {
    const bracket = firstCharacter(pattern);
    const indexed = (name: string, whole: ValueEdge, index: number): ValueEdge =>
      graph.builtin(name, bracket, [whole, graph.int(index, bracket)]);
    const unpacked = indexed("!unpack", edge, pattern.elements.length);
    pattern.elements.forEach((element, at) => {
      bindPattern(element, indexed("!tupEl", unpacked, at), context);
    });
  }
}

/** The names that a `=>` can bind: none twice, and none that is reserved. Reports the others. */
export function bindable(names: readonly NameSyntax[], context: Context): boolean {
  const seen = new Set<string>();
  for (const each of names) {
    const name = quoted(each.name);
    if (each.name.startsWith("!")) {
      context.refuse(
        "name",
        each,
        `${name} cannot be bound: names that start with \`!\` are reserved`,
      );
    } else if (seen.has(each.name)) {
      const hint = "to ask for equal parts, name both and compare them in a guard";
      context.refuse("name", each, `${name} stands twice in this pattern`, hint);
    } else {
      seen.add(each.name);
    }
  }
  return seen.size === names.length;
}
