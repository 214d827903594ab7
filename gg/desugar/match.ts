// `!match`, as `!if`s. An arm's names become hidden names of the graph around it, so an arm is no
// function, and is in tail position wherever the `!match` is.
//
//   !match < (s,                       !if < (
//       ('num, n) => n,                    s is a pair, !if < (
//       ('neg, e) => f < e,                    0 < s is 'num, 1 < s,
//       _ => 0,                                0 < s is 'neg, f < 1 < s,
//   )                                          0),
//                                          0)
import { warning } from "../diagnostic.js";
import type { Span } from "../source.js";
import { type ArrowSyntax, type EdgeSyntax, namesIn } from "../syntax.js";
import { partsOf, type Syntax } from "../syntax-tree.js";
import type { ValueEdge } from "../value.js";
import { Context, type Meaning } from "./context.js";
import { type Decision, decide } from "./decision-tree.js";
import { plain, tuple, UNIT } from "./graph-builder.js";
import { allOf, bindable, conditionOf, Matcher, type Test } from "./patterns.js";

interface Arm {
  readonly syntax: ArrowSyntax;
  readonly tests: readonly Test[];
  readonly body: ValueEdge;
}

/** How many pieces of arms a tree may repeat, beside as many again as they have: some five lines. */
const SPARE_PIECES = 100;

/** Counts pieces of syntax and not characters, so that layout has no say in the graph. */
function sizeOf(syntax: Syntax): number {
  return partsOf(syntax).reduce((sum, part) => sum + sizeOf(part), 1);
}

function expandArm(syntax: ArrowSyntax, subject: ValueEdge, outer: Context): Arm {
  const { graph } = outer;
  const { tests, parts } = new Matcher(outer).add(syntax.pattern, subject);
  bindable(namesIn(syntax.pattern), outer);
  const meanings = new Map<string, Meaning>();
  for (const [name, part] of parts) {
    // `_in` and its like are kept for the input.
    const stem = name.name.replaceAll("!", "").replace(/^in\d*$/, "$&_");
    meanings.set(name.name, { hidden: graph.hide(part, stem, name, "armName").value });
  }
  const context = new Context(outer.file, outer, "arm", () => meanings);
  if (syntax.guard) {
    tests.push({
      edge: graph.share(context.expand(syntax.guard)),
      wanted: true,
      visible: true,
      shows: undefined,
    });
  }
  return { syntax, tests, body: context.written(syntax, context.expand(syntax.body)) };
}

/** Under hidden names, the tests of the subject are no edges that the text has too. */
function expandSubject(syntax: EdgeSyntax, context: Context): ValueEdge {
  const { graph } = context;
  const named = (edge: ValueEdge): ValueEdge => plain(graph.hide(edge, "subject", syntax));
  const edge = context.expand(syntax);
  const isTuple = edge.from === "tuple" && !edge.carried;
  return graph.share(isTuple ? tuple(edge.ins.map(named)) : named(edge));
}

class Writer {
  constructor(
    private readonly span: Span,
    private readonly arms: readonly Arm[],
    private readonly failure: ValueEdge,
    private readonly context: Context,
  ) {}

  tree({ branches, otherwise }: Decision): ValueEdge {
    const pairs = branches.flatMap(({ test, passed }) => [
      conditionOf(test, this.span, this.context),
      this.tree(passed),
    ]);
    return this.conditional(pairs, this.arms.at(otherwise)?.body);
  }

  /** One arm after another. That repeats no arm, and equal tests are still one edge. */
  inTurn(tried: readonly Arm[]): ValueEdge {
    const pairs = tried
      .filter(({ tests }) => tests.length > 0)
      .flatMap(({ tests, body }) => [allOf(tests, this.span, this.context), body]);
    return this.conditional(pairs, tried.find(({ tests }) => tests.length === 0)?.body);
  }

  private conditional(pairs: readonly ValueEdge[], last: ValueEdge = this.failure): ValueEdge {
    return pairs.length > 0 ? this.context.graph.builtin("!if", this.span, [...pairs, last]) : last;
  }
}

/** An arm that is never tried keeps a hidden binding, so that its static errors are still found. */
function setAside({ syntax, tests, body }: Arm, { graph, file }: Context): void {
  graph.hide(tuple([...tests.map(({ edge }) => edge), body]), "unreachable", syntax.pattern);
  const message = "this arm is never reached: the arms before it take all that it fits";
  file.options.warn(warning("unreachable", graph.place(syntax.pattern), message));
}

export function expandMatch(
  span: Span,
  written: EdgeSyntax,
  arrows: readonly ArrowSyntax[],
  context: Context,
): ValueEdge {
  const { graph } = context;
  const subject = expandSubject(written, context);
  const arms = arrows.map((arrow) => expandArm(arrow, subject, context));
  const identity = arms.flatMap(({ tests, body }) => [...tests.map(({ edge }) => edge), body]);
  const failure = graph.failure(subject, tuple(identity), span, "noArm");
  const writer = new Writer(span, arms, failure, context);

  const { tree, arrivals } = decide(arms.map(({ tests }) => tests));
  for (const [at, arm] of arms.entries()) if (arrivals[at] === 0) setAside(arm, context);
  const sizes = arrows.map(({ guard, body }) => sizeOf(body) + (guard ? sizeOf(guard) : 0));
  const growth = sizes.reduce((sum, size, at) => sum + size * (arrivals[at] - 2), 0);
  const chosen =
    tree && growth <= SPARE_PIECES
      ? writer.tree(tree)
      : writer.inTurn(arms.filter((_, at) => arrivals[at] > 0));
  if (arms[0].tests.at(0)?.shows?.subject === subject) return chosen;
  // The subject is evaluated first, whatever the arms need of it. A tuple is always true.
  const first = subject.ins.length > 0 ? subject : tuple([subject, UNIT]);
  return graph.builtin("!if", span, [first, chosen, UNIT]);
}
