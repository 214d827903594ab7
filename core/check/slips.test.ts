import { describe, expect, it } from "vitest";
import { shell } from "../../conformance/harness/shell.js";
import { Source } from "../../gg/source.js";
import { format } from "../../tools/format/format.js";
import { resolveProgram } from "../front-end.js";

const codesOf = (text, hostNames) =>
  resolveProgram(new Source("p.gg", text), { hostNames }).warnings.map(({ code }) => code);
const program = (lines) => `{ (price, qty) = !in;\n${lines}\n}`;

describe("a `*`", () => {
  it.each([
    "!out = price * 2;",
    "!out = price * 2",
    "!out = price*qty",
    "!out = price ** 2;",
    "!out = price * vat;",
    "!out = price * 1.19; * with tax",
    "!out = price * (1 + qty)",
    "!out = price * -1",
    "!out = (!neg < price) * !abs < qty;",
    "!out = price\n    * 2;",
    "!out = price\n    * qty;",
    "!out = (price * 2, qty);\n)",
    "!out = (price * 2,\n, qty)",
    "!out = 2 * !in",
    "!out = price * 2; spare = 3;",
  ])("is a slip in %j", (lines) => {
    expect(codesOf(program(lines))).toEqual(["comment"]);
    const formatted = format(new Source("p.gg", program(lines)));
    expect(codesOf(formatted), "after fmt").toEqual(["comment"]);
    expect(format(new Source("p.gg", formatted))).toBe(formatted);
  });

  it.each([
    "!out = price; * 2",
    "!out = price * in cents",
    "!out = price * cents",
    "!out = price * the price, times 2;",
    "!out = price * 2 decimals",
    "!out = price * 100%",
    "!out = price * 1-based",
    "!out = price * (optional)",
    "!out = price * TODO: qty",
    "!out = price * 2026-03-01",
    "!out = price * -----",
    "!out = price *",
    "!out = price    * qty",
    "!out = price\n* other = 2;",
    "!out = price\n* qty",
    "!out = price * qty.",
    "!out = { !out = 1 } * 2",
    '!out = "a * 2;"',
  ])("is a comment, or text, in %j", (lines) => {
    expect(codesOf(program(lines))).toEqual([]);
  });

  it("is a slip before a name of the host's", () => {
    expect(codesOf(program("!out = price * vat"), ["vat"])).toEqual(["comment"]);
    expect(codesOf(`* scope: vat\n${program("!out = price * vat")}`)).toEqual(["comment"]);
  });
});

it("`true`, `false` and `null` are slips unless they are bound or quoted", () => {
  expect(codesOf("{ !out = (true, false, null) }")).toEqual(["unbound", "unbound", "unbound"]);
  expect(codesOf("{ true = 1; !out = (true, 'false, null) }", ["null"])).toEqual([]);
});

it("every command that runs or checks a program warns, and keeps its meaning", async () => {
  const { stdout, stderr } = await shell(
    `ginger eval p.gg 21; ginger build p.gg && ./p 21; ginger check p.gg; ginger test p.gg
    echo '(null, 21 * 2);\n)' | ginger repl`,
    { "p.gg": "* expect: 1 => (null, 1)\n{ !out = (null, !in * 2);\n) }" },
  );
  expect(stdout).toBe("(null, 21)\n(null, 21)\nok   p.gg: 1 passed\n1 passed\n(null, 21)\n");
  expect(stderr.match(/warning\[comment\]/g)).toHaveLength(4);
  expect(stderr.match(/hint: did you mean `\(\)`/g)).toHaveLength(4);
});
