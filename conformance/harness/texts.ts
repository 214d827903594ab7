// Random source text, for the tests of whatever reads it. Unlike the fuzzer's programs it need
// not mean anything: it is there to reach every corner of the grammar.
import fc, { type Arbitrary } from "fast-check";

type Tokens = readonly string[];

function oneOf(words: string): Arbitrary<string> {
  return fc.constantFrom(...words.split(" "));
}

const name: Arbitrary<string> = oneOf("a b c f _p größe 名前 aNameThatTakesUpAGoodPartOfALine");

const token: Arbitrary<string> = fc.oneof(
  { arbitrary: name, weight: 4 },
  {
    arbitrary: oneOf("!in !in !if !if !add !and !recur !tupEl !nil !quote !macro !map m.a"),
    weight: 4,
  },
  oneOf("0 1 2 007 -1 9223372036854775807 -9223372036854775808 1.0 -0.0 1e21 2.5E-7"),
  fc.string({ unit: "binary", maxLength: 3 }).map((text) => JSON.stringify(text)),
  oneOf('"*" "a*b;" "\\"" "\\\\" "<&>" "(" "\\u0041"'),
);

function bracketed(
  [open, separator, close]: string,
  item: Arbitrary<Tokens>,
  minLength: number = 0,
): Arbitrary<Tokens> {
  return fc
    .tuple(fc.array(item, { minLength, maxLength: 5 }), fc.boolean())
    .map(([items, trails]) => {
      const inside = items.flatMap((each) => [...each, separator]);
      return [open, ...(trails ? inside : inside.slice(0, -1)), close];
    });
}

const alone = (text: string): Tokens => [text];

const pattern: Arbitrary<Tokens> = fc.oneof(
  { arbitrary: name.map(alone), weight: 3 },
  { arbitrary: fc.constant(["!out"]), weight: 2 },
  bracketed("(,)", name.map(alone), 2),
  fc.tuple(name, name).map(([a, b]) => ["(", "(", a, ",", "_", ")", ",", b, ")"]),
  name.map((rest) => ["[", "_", ",", "...", rest, "]"]),
);

/** The items in turn, where a string is one token. */
function sequence(...items: readonly (string | Arbitrary<Tokens>)[]): Arbitrary<Tokens> {
  const each = items.map((item) => (typeof item === "string" ? fc.constant([item]) : item));
  return fc.tuple(...each).map((parts) => parts.flat());
}

function spelt(...choices: readonly string[]): Arbitrary<Tokens> {
  return fc.constantFrom(...choices.map((choice) => choice.split(" ")));
}

const parameters: Arbitrary<Tokens> = spelt("x", "_", "( )", "( a , b )", "[ a , ... b ]");
const armPattern: Arbitrary<Tokens> = fc.oneof(
  parameters,
  spelt("-1", '"*"', "( 'a , x )", "[ ]", "{ : }", "{ a }", '{ a : 1 , "b" : [ x ] }'),
);

/** What is written alike inside and outside formulas. */
function recordOf(edge: Arbitrary<Tokens>): Arbitrary<Tokens> {
  return fc.oneof(
    spelt("{ : }", "{ a , }", "{ .a , m.b }", "{ ... .a }"),
    sequence("{", "a", ":", edge, "}"),
    sequence("{", "...", edge, ",", '"*"', ":", edge, ",", "b", "}"),
  );
}

/** The inside of a match's bracket. */
function armsOf(edge: Arbitrary<Tokens>, guard: Arbitrary<Tokens>): Arbitrary<Tokens> {
  const arm = fc.oneof(
    sequence(",", armPattern, "=>", edge),
    sequence(",", armPattern, " if ", guard, "=>", edge),
  );
  return sequence(
    edge,
    fc.array(arm, { minLength: 1, maxLength: 3 }).map((arms) => arms.flat()),
  );
}

/** No comment can stand in a formula, so it is one token to the graph around it. */
function formulaUpTo(depth: number): Arbitrary<Tokens> {
  const leaf = fc.oneof(
    name.map(alone),
    spelt(
      "1",
      "-1",
      "- 1",
      "- -1",
      "- - a",
      "0xFF",
      "2.5",
      '"*"',
      "'a",
      "null",
      ".",
      ".a",
      "?.a.b",
    ),
  );
  if (depth === 0) return leaf;
  const inner = formulaUpTo(depth - 1);
  const operand = fc.oneof({ arbitrary: leaf, weight: 2 }, sequence("(", inner, ")"));
  const pair = sequence(operand, spelt("+", "-", "++", "*", "/", "%", "??", "and", "or"), operand);
  return fc.oneof(
    leaf,
    pair,
    sequence(pair, spelt("*", "+", "or", "<", "!=", "in"), operand),
    sequence(spelt("not", "-"), operand),
    sequence(operand, "?", inner, ":", inner),
    sequence(operand, "|>", "f(", inner, ")", "|>", "c"),
    sequence("f(", inner, ",", inner, ").a[", inner, "]"),
    sequence(parameters, "=>", inner),
    sequence("match(", armsOf(inner, operand), ")"),
    bracketed("[,]", inner),
    recordOf(inner),
  );
}

const formula: Arbitrary<string> = fc
  .tuple(formulaUpTo(3), fc.constantFrom(" ", " ", "  ", "\n"))
  .map(([tokens, gap]) => tokens.join(gap));

const shorthand: Arbitrary<Tokens> = fc.oneof(
  { arbitrary: formula.map((text) => [`$(${text})`]), weight: 3 },
  formulaUpTo(1).map((tokens) => [`$"{{*  { ${tokens.join(" ")}}}}"`]),
  spelt(
    ".a",
    "?.a.b",
    'm."*"',
    "( a ).b",
    "0xFF",
    '$""',
    "( !code < ~a.b )",
    "( !code < ~( f < a ) < 1 )",
    "$(code(~a(1)))",
  ),
);

function graphOf(edge: Arbitrary<Tokens>): Arbitrary<Tokens> {
  const binding = fc.tuple(pattern, edge).map(([left, right]) => [...left, "=", ...right]);
  return bracketed("{;}", binding);
}

function edgeUpTo(depth: number): Arbitrary<Tokens> {
  const leaf = fc
    .oneof(
      { arbitrary: token, weight: 9 },
      name.map((text) => `'${text}`),
    )
    .map(alone);
  if (depth === 0) return leaf;
  const inner = edgeUpTo(depth - 1);
  const carried = fc.oneof({ arbitrary: token.map(alone), weight: 9 }, graphOf(inner));
  const body = inner.map((tokens) => tokens.map((each) => (each === "!recur" ? "f" : each)));
  const call = fc.tuple(carried, inner).map(([f, x]) => [...f, "<", ...x]);
  return fc.oneof(
    { arbitrary: leaf, weight: 4 },
    { arbitrary: call, weight: 4 },
    { arbitrary: bracketed("(,)", inner), weight: 2 },
    bracketed("[,]", inner),
    graphOf(inner),
    { arbitrary: shorthand, weight: 2 },
    fc.oneof(
      recordOf(inner),
      sequence(parameters, "=>", body),
      sequence("(", parameters, "=>", body, ")", "<", inner),
      sequence("!match", "<", "(", armsOf(inner, fc.oneof(leaf, shorthand)), ")"),
    ),
  );
}

const PLAIN_GAPS: readonly string[] = ["", " "];
const GAPS: readonly string[] = [
  ...["\n", "\n\n", "\r\n", "\r", "\t", "\u00a0", "\u2028", "\n \n\n"],
  ...[" * a note\n", '* "; (\r', "\n\n  * above\n", "\n* apart \n\n", "*\n*\n"],
];

/** A file that parses, with any spacing and comments between its tokens. */
export const sourceTexts: Arbitrary<string> = fc
  .tuple(
    fc.constantFrom("", "", "", "#!/usr/bin/env ginger\n"),
    graphOf(edgeUpTo(4)),
    fc.array(
      fc.oneof({ arbitrary: fc.constantFrom(...PLAIN_GAPS), weight: 9 }, fc.constantFrom(...GAPS)),
      { minLength: 1, maxLength: 60, size: "max" },
    ),
  )
  .map(([first, tokens, gaps]) =>
    [...tokens, ""].reduce((text, each, at) => text + gaps[at % gaps.length] + each, first),
  );

const INSERTIONS: readonly string[] = [
  ..."{}()[]<=;,'\"*._!-\\#\n\0\ud800é😀",
  ...["", "", "!out", "!in", "!if <", "!recur <", '!import < "m.gg"', "()", "1e999", "0 <", "a.b"],
  ...["$(", '$"', "=>", "...", ":", "?", "??", "|>", " if ", "!match <", "~", "!code <"],
];

/** One of `texts` after a few slips of the hand. Some of these still parse. */
export function mutated(texts: Arbitrary<string>): Arbitrary<string> {
  const edit = fc.record({
    at: fc.noBias(fc.nat()),
    cut: fc.constantFrom(0, 0, 1, 1, 2, 9),
    // A number picks a word of the text itself, which is likelier to leave it parsing.
    put: fc.oneof(fc.constantFrom(...INSERTIONS), fc.noBias(fc.nat())),
  });
  return fc.tuple(texts, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([original, edits]) =>
    edits.reduce((text, { at, cut, put }) => {
      if (typeof put === "string") {
        const start = at % (text.length + 1);
        return text.slice(0, start) + put + text.slice(start + cut);
      }
      const pieces = text.split(/([\w!]+)/);
      const word = (index: number): number => (index % pieces.length) | 1;
      pieces[word(at)] = pieces[word(put)] ?? "";
      return pieces.join("");
    }, original),
  );
}
