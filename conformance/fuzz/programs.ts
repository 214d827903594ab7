// Random programs that end, as a fast-check arbitrary. They are typed well enough that most give
// a result, and loosely enough that many fail.
import fc, { type Random, type Stream, type Value } from "fast-check";
import { mutualRecursion } from "./mutual.js";
import type { Rule } from "./rule.js";
import { CONDITIONS, LEAVES, LITERALS, RULES, TYPE_PARTS } from "./rules.js";

export interface Edge {
  readonly type: string;
  readonly parts: readonly (string | Edge)[];
}

/** A graph, and the arguments to try it with. */
export interface Program extends Edge {
  readonly inputs: readonly string[];
}

type Bindings = Map<string, string>;
type Scope = readonly { readonly name: string; readonly type: string }[];

const SCALARS: readonly string[] =
  "int int int int float number number bool string name any unit".split(" ");
const COMPOSITES: readonly string[] =
  "list list list pair pair triple tree set map array array fn".split(" ");

export function textOf({ parts }: Edge): string {
  return parts.map((part) => (typeof part === "string" ? part : textOf(part))).join("");
}

/** Takes one whole type off the front of `words`. */
function takeType(words: string[]): string {
  const head = words.shift() as string;
  return [head, ...Array.from({ length: TYPE_PARTS[head] ?? 0 }, () => takeType(words))].join(" ");
}

/** What the variables of `pattern` must be for it to be `type`. */
function match(pattern: string, type: string): Bindings | undefined {
  const bindings: Bindings = new Map();
  const words = type.split(" ");
  const fits = pattern.split(" ").every((word) => {
    if (!/^[A-Z]$/.test(word)) return word === words.shift();
    const part = takeType(words);
    const consistent = (bindings.get(word) ?? part) === part;
    bindings.set(word, part);
    return consistent;
  });
  return fits ? bindings : undefined;
}

class Author {
  private names: number = 0;

  constructor(private readonly random: Random) {}

  private pick<T>(choices: readonly T[]): T {
    return choices[this.random.nextInt(0, choices.length - 1)];
  }

  private chance(percent: number): boolean {
    return this.random.nextInt(0, 99) < percent;
  }

  type(comparable: boolean, levels: number = 2): string {
    if (levels === 0 || this.chance(60)) return this.pick(SCALARS);
    const head = this.pick(comparable ? COMPOSITES.filter((each) => each !== "fn") : COMPOSITES);
    const isKey = (at: number): boolean => at === 0 && (head === "set" || head === "map");
    const parts = Array.from({ length: TYPE_PARTS[head] }, (_, at) =>
      this.type(comparable || isKey(at), levels - 1),
    );
    return [head, ...parts].join(" ");
  }

  /** An edge made by about `size` rules. */
  edge(type: string, scope: Scope, size: number): Edge {
    const wanted = (found: string): boolean =>
      found === type ||
      type === "any" ||
      found === type.replace(/^seq/, "list") ||
      (type === "number" && /^(int|float)$/.test(found));
    const usable = scope.filter(
      (each) => wanted(each.type) && !(type === "any" && each.type.includes("fn")),
    );
    if (usable.length > 0 && this.chance(size < 1 ? 85 : 10)) {
      return { type, parts: [this.pick(this.chance(60) ? usable.slice(-2) : usable).name] };
    }
    // A constant condition would leave the compiler only one branch to compile.
    if (size < 1 && type === "bool" && scope.length > 0 && this.chance(80)) {
      return this.expand({ result: type, text: this.pick(CONDITIONS) }, type, scope, 0);
    }
    if (size < 1 && type in LITERALS) return { type, parts: [this.pick(LITERALS[type])] };
    if (type === "count" && this.chance(60)) return this.edge(type, scope, 0);
    // Only the count's own rule keeps it small.
    const all =
      size < 1 ? LEAVES : type === "count" ? RULES.filter(({ result }) => result === type) : RULES;
    const fitting = all.filter(({ result }) => match(result, type));
    let left = this.random.nextDouble() * fitting.reduce((sum, { weight }) => sum + weight, 0);
    const rule = fitting.find(({ weight }) => {
      left -= weight;
      return left <= 0;
    });
    return this.expand(rule ?? fitting[0], type, scope, size);
  }

  expand({ result, text }: Omit<Rule, "weight">, type: string, scope: Scope, size: number): Edge {
    const bindings = match(result, type) as Bindings;
    const resolve = (pattern: string): string =>
      pattern.replace(/\b[A-Z]\b/g, (variable) => {
        // A type that is in scope lets the names there be used.
        const known = scope.map((each) => each.type).filter((each) => !each.includes("fn"));
        const chosen =
          bindings.get(variable) ??
          (known.length > 0 && this.chance(40)
            ? this.pick(known)
            : this.type(variable === "K", size < 1 ? 0 : 2));
        bindings.set(variable, chosen);
        return chosen;
      });
    const pieces = text.replace(/\$(\w)/g, `$1${this.names++}`).split(/[«»]/);
    const share = (size - 1) / Math.max(1, pieces.length >> 1);
    const parts = pieces.map((piece, at) => {
      if (at % 2 === 0) return piece;
      const [hole, ...locals] = resolve(piece).split("; ");
      const added = locals.map((local) => ({
        name: local.split(" ")[0],
        type: local.replace(/^\w+ /, ""),
      }));
      return this.edge(hole, [...scope, ...added], share * this.random.nextDouble() * 2);
    });
    return { type, parts };
  }

  program(): Program {
    const text =
      "{ ($a, $b, $c) = !in; $d = «A; $a int; $b number; $c any»; !out = «B; $a int; $b number; $c any; $d A» }";
    const input = (): string => textOf(this.edge("triple int number any", [], 0));
    const graph = this.expand(
      { result: "program", text },
      "program",
      [],
      this.random.nextInt(3, 30),
    );
    return { ...graph, inputs: [input(), input()] };
  }

  mutualRecursion(): Program {
    const text = mutualRecursion(this.random);
    const graph = this.expand({ result: "program", text }, "program", [], 10);
    const input = (): string => `(${this.random.nextInt(1, 12)}, ${this.pick(LITERALS.int)})`;
    return { ...graph, inputs: [input(), input(), input(), input()] };
  }
}

/** Always takes the first choice, which is the simplest. */
const simplest: Author = new Author({
  nextInt: (least: number) => least,
  nextDouble: () => 0,
} as Random);

function* descendants({ parts }: Edge): Generator<Edge> {
  for (const part of parts) {
    if (typeof part === "string") continue;
    yield part;
    yield* descendants(part);
  }
}

/** The edge with one of its parts, at any depth, replaced by a shorter one of the same type. */
function* shrinkParts<T extends Edge>(edge: T): Generator<T> {
  for (const [at, part] of edge.parts.entries()) {
    if (typeof part === "string") continue;
    const inner = [...descendants(part)].filter(({ type }) => type === part.type).slice(0, 3);
    const shorter = [simplest.edge(part.type, [], 0), ...inner].filter(
      (each) => textOf(each).length < textOf(part).length,
    );
    for (const replacements of [shorter, shrinkParts(part)]) {
      for (const each of replacements) yield { ...edge, parts: edge.parts.with(at, each) };
    }
  }
}

class Programs extends fc.Arbitrary<Program> {
  constructor(private readonly kind: "program" | "mutualRecursion") {
    super();
  }

  generate(random: Random): Value<Program> {
    return new fc.Value(new Author(random)[this.kind](), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Program {
    return value instanceof Object && "inputs" in value;
  }

  shrink(program: Program): Stream<Value<Program>> {
    return fc.stream(shrinkParts(program)).map((smaller) => new fc.Value(smaller, undefined));
  }
}

export const programs: Programs = new Programs("program");
export const mutualRecursions: Programs = new Programs("mutualRecursion");
