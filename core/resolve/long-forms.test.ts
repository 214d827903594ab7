import { expect, it } from "vitest";
import { Source } from "../../gg/source.js";
import { compile } from "../../index.js";
import { resolveProgram } from "../front-end.js";
import { procedureOf } from "../schedule/schedule.js";

const COUNT = 2000;
const sourceOf = (form, operand) =>
  `{ !out = ${form} < (${Array.from({ length: COUNT }, (_, at) => operand(at))}) }`;

it.each([
  ["!and", (at) => `!sub < (!trace < ${at}, !in)`, 0, COUNT],
  ["!or", (at) => `!if < (!eq < (!trace < ${at}, !in), 'found, 0)`, "found", 0],
])(
  "a long %s stops at the deciding operand, in code of linear size",
  (form, operand, stop, last) => {
    const source = sourceOf(form, operand);
    const traces = [];
    const { run } = compile(source, { trace: (text) => traces.push(Number(text)) });
    expect([`${run(700)}`, traces]).toEqual([`${stop}`, [...Array(701).keys()]]);
    expect(run(-1)).toBe(last);
    const { body, size } = procedureOf(resolveProgram(new Source("test", source)).main, false);
    expect(size).toBeLessThan(20 * COUNT);
    expect(body.statements.some(({ op }) => op === "closure")).toBe(false);
  },
);

it.each([
  ["!and", "!ne", false],
  ["!or", "!eq", true],
])("a long %s of comparisons stops at the deciding one", (form, test, stop) => {
  const traces = [];
  const source = sourceOf(form, (at) => `${test} < (!trace < ${at}, !in)`);
  const { run } = compile(source, { trace: (text) => traces.push(Number(text)) });
  expect([run(700), traces]).toEqual([stop, [...Array(701).keys()]]);
  expect(run(-1)).toBe(!stop);
});
