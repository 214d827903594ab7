import fc from "fast-check";
import { expect, it } from "vitest";
import { evaluate } from "../../../index.js";
import { append } from "./rope.js";
import { compareTexts, sizeOfText, slice, textOf, unitsOf } from "./strings.js";

it("agrees with an array of code points, however strings are joined and cut", () => {
  const piece = fc.tuple(fc.constantFrom("a", "bc", "é😀", "😀"), fc.nat(700));
  const move = fc.tuple(fc.nat(3), fc.nat(), fc.nat(), fc.nat());
  const property = fc.property(
    fc.array(piece, { minLength: 2 }),
    fc.array(move, { minLength: 60, maxLength: 80 }),
    (pieces, moves) => {
      const models = pieces.map(([text, count]) => [...text.repeat(count)]);
      const texts = models.map((model) => textOf(model.join("")));
      for (const [kind, i, j, k] of moves) {
        const [a, b] = [i % texts.length, j % texts.length];
        const [from, to] = [j, k].map((at) => at % (models[a].length + 1)).sort((x, y) => x - y);
        const joins = kind > 0 && models[a].length + models[b].length < 20_000;
        texts.push(joins ? append(texts[a], texts[b]) : slice(texts[a], from, to));
        models.push(joins ? models[a].concat(models[b]) : models[a].slice(from, to));
      }
      const signs = (all) => all.map((text) => Math.sign(compareTexts(text, "bcb")));
      const plain = models.map((model) => model.join(""));
      expect(signs(texts)).toEqual(signs(plain));
      expect(texts.map(sizeOfText)).toEqual(models.map(({ length }) => length));
      expect(texts.map(unitsOf)).toEqual(plain);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

it.each([
  ["at its end, which is read", "!concat < (s, !slice < (s, !sub < (!size < s, 1), !size < s))", 1],
  ["at both ends", '!concat < ("(", s, ")")', 2],
  [
    "in a tuple that is not written in place",
    '{ !out = !concat < !in } < ("(", "(", s, ")", ")")',
    4,
  ],
])("a string grows %s in linear steps", (_, grown, growth) => {
  const source = `{ !out = !size < !reduce < ({ s = 0 < !in; !out = ${grown} }, "😀", !range < (0, !in)) }`;
  expect(evaluate(source, 20_000, { maxSteps: 60 * 20_000 })).toBe(1 + growth * 20_000);
});

it("pays for each copy of a whole rope", () => {
  const source =
    '{ s = !in; !out = !map < ({ !out = !indexOf < (!concat < (s, !show < !in), "a") }, !range < (0, 100)) }';
  expect(() => evaluate(source, "a".repeat(100_000), { maxSteps: 100_000 })).toThrow("steps");
});
