import fc from "fast-check";
import { expect, it } from "vitest";
import { Source } from "./source.js";

it("counts lines by LF, CRLF and CR, and columns by code points", () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom(..."a\té😀\u2028") }), { minLength: 1 });
  const property = fc.property(lines, fc.constantFrom("\n", "\r\n", "\r"), (texts, end) => {
    const source = new Source("p.gg", texts.join(end));
    texts.forEach((text, at) => {
      const span = source.line(at + 1);
      expect(source.text.slice(span.start, span.end)).toBe(text);
      expect(source.position(span.start)).toEqual({ line: at + 1, column: 1 });
      expect(source.position(span.end)).toEqual({ line: at + 1, column: [...text].length + 1 });
    });
  });
  fc.assert(property, { seed: 6 });
});

it("gives a byte-order mark no column", () => {
  expect(new Source("p.gg", "\ufeff{}").text).toBe("{}");
});
