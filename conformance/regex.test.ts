// Regular expressions and case mapping on both backends, against the engine's own.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../index.js";
import { check } from "./harness/model.js";

const text = fc.string({ unit: fc.constantFrom(..."aaabbAB1 \néÉ😀"), maxLength: 12, size: "max" });
const atom = fc.constantFrom(
  ..."a a b A 1 é 😀 . \\d \\W \\s \\n \\x61 [ab] [^a] [^\\d\\s] [a-é] \\p{L} \\p{N}".split(" "),
);
const repeat = fc.constantFrom(..."* + ? *? +? ?? {2} {1,} {0,2} {1,3}?".split(" "));
const anchor = fc.constantFrom("^", "$", "\\b");

// The two differ on a repeat whose body can be empty, and on the groups inside a repeat.
const { pattern } = fc.letrec((tie) => {
  const joined = (part, between) =>
    fc.array(tie(part), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(between));
  const depth = { maxDepth: 3, depthIdentifier: "pattern" };
  return {
    solid: fc.oneof(
      depth,
      { arbitrary: atom, weight: 3 },
      joined("solid", "|").map((body) => `(?:${body})`),
      fc.tuple(tie("solid"), repeat, atom).map((parts) => `(?:${parts.join("")})`),
    ),
    item: fc.oneof(
      depth,
      atom,
      anchor,
      { arbitrary: fc.tuple(tie("solid"), repeat).map((parts) => parts.join("")), weight: 3 },
      { arbitrary: tie("pattern").map((body) => `(${body})`), weight: 2 },
    ),
    sequence: joined("item", ""),
    pattern: joined("sequence", "|"),
  };
});

// Unions and negations of classes, on a text that has both sides of many of their bounds.
const member = fc.constantFrom(
  ..."\\p{L} \\P{L} \\p{Lu} \\P{Ll} \\p{N} \\d \\W \\x00-a a-é b É".split(" "),
);
const classCase = fc
  .tuple(fc.constantFrom("", "^"), fc.array(member, { minLength: 1, maxLength: 5 }))
  .map(([caret, members]) => ["\0 09AZ_`abz{ªÉéêĀāſ😀", `[${caret}${members.join("")}]`, ""]);

function matchesOf(subject, source, flags) {
  const all = [...subject.matchAll(new RegExp(source, `gu${flags}`))];
  const endOf = (match) => match && match.index + match[0].length;
  // V8 can find an empty match between the halves of a surrogate pair.
  return all
    .filter(({ index }) => subject.slice(index).isWellFormed())
    .filter((match, at, whole) => endOf(match) !== endOf(whole[at - 1]))
    .map((match) => [...match].map((group) => group ?? null));
}

describe.concurrent("against the engine", () => {
  it("random patterns find the same matches and groups", () =>
    check(
      '!out = $(captureAll(at(0), "(?" ++ at(2) ++ ")" ++ at(1)))',
      fc.oneof(
        {
          arbitrary: fc.tuple(text, pattern, fc.constantFrom("", "", "i", "m", "s", "ims")),
          weight: 15,
        },
        classCase,
      ),
      (each) => matchesOf(...each),
      1600,
    ));

  // Another version of Unicode has other letters, so an older or newer engine checks the old scripts.
  const sameVersion = process.versions.unicode === "17.0";
  const everyCharacter = Array.from({ length: sameVersion ? 0x20000 : 0x180 }, (_, code) => code)
    .filter((code) => code < 0xd800 || code > 0xdfff)
    .map((code) => String.fromCodePoint(code));
  const cased = everyCharacter.filter((c) => c !== c.toLowerCase() || c !== c.toUpperCase());

  it("case mapping agrees, on every cased letter and around a sigma", () =>
    check(
      "!out = (!lower < at < 0, !upper < at < 0)",
      fc.tuple(fc.string({ unit: fc.constantFrom(..."ΣΣΑa .'\u0301ßİ\0") })),
      ([subject]) => [subject.toLowerCase(), subject.toUpperCase()],
      300,
      [[everyCharacter.join("")]],
    ));

  const kept = compile('{ !out = !regexReplace < (.text, .pattern, "") }', { maxSteps: Infinity });

  const properties = ["L", "Lu", "Ll", "Lt", "N", "Nd", "M", "Mn", "P", "S", "Z", "Greek", "Han"];
  const engineName = (name) => (name.length > 2 ? `Script=${name}` : name);

  it.each(properties)("\\p{%s}", (name) => {
    const text = everyCharacter.join("");
    const model = new RegExp(`\\P{${engineName(name)}}+`, "gu");
    expect(kept.run({ text, pattern: `\\P{${name}}+` })).toBe(text.replace(model, ""));
  });

  it.each(properties)("(?i)\\p{%s}", (name) => {
    const text = cased.join("");
    const model = new RegExp(`\\p{${engineName(name)}}`, "giu");
    expect(kept.run({ text, pattern: `(?i)\\p{${name}}` })).toBe(text.replace(model, ""));
  });

  it("case folding agrees", () => {
    const text = cased.join("");
    for (const letter of cased.filter((_, at) => at % 41 === 0).concat([..."ksµßǅΣθιᾀıİ"])) {
      const model = text.replace(new RegExp(letter, "giu"), "");
      expect(kept.run({ text, pattern: `(?i)${letter}` }), letter).toBe(model);
    }
    for (const pattern of ["[a-z]", "[@-K]", "[S-b]", "[l-r]", "[À-ǿ]", "[^Α-Ω]", "[ᾀ-ῼ]"]) {
      const model = text.replace(new RegExp(pattern, "giu"), "");
      expect(kept.run({ text, pattern: `(?i)${pattern}` }), pattern).toBe(model);
    }
  });
});

describe("steps", () => {
  const matches = (maxSteps) => compile("{ !out = !matches < (.text, .pattern) }", { maxSteps });

  it("are linear in the text", () => {
    const input = { text: "a".repeat(200_000), pattern: "(a+)+b" };
    expect(matches(2_000_000).run(input)).toBe(false);
    expect(() => matches(20_000).run(input)).toThrow("steps");
  });

  it.each([
    "^\\p{L}+$",
    "\\P{L}",
    "[^\\p{L}\\p{N}_-]",
    "(?i)\\p{L}",
    "(?i)[\\P{Lu}\\w]",
    "(?i)\\p{Any}",
  ])("are few for %s", (pattern) =>
    expect(() => matches(10_000).run({ text: "Zoë", pattern })).not.toThrow(),
  );

  it("are paid for merging large classes, whose number is bounded", () => {
    const classes = (count) => Array.from({ length: count }, (_, at) => `[\\pL${at}]`).join("");
    expect(() => matches(100_000).run({ text: "", pattern: classes(50) })).toThrow("steps");
    expect(() => matches(Infinity).run({ text: "", pattern: classes(2000) })).toThrow("too large");
  });

  it("are paid for compiling in each run, even if the pattern is remembered", () => {
    const input = { text: "", pattern: "(?:x|y){900}" };
    expect(() => matches(200).run(input)).toThrow("steps");
    expect(matches(1_000_000).run(input)).toBe(false);
    expect(() => matches(200).run(input)).toThrow("steps");
  });
});
