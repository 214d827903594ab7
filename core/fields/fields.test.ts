import { describe, expect, it } from "vitest";
import { Source } from "../../gg/source.js";
import { resolveProgram } from "../front-end.js";
import { fieldsRead } from "./fields.js";

function shown(fields) {
  if (fields.kind === "whole") return "*";
  if (fields.kind === "elements") return `[${shown(fields.element)}]`;
  const keys = [...fields.keys].map(
    ([key, field]) => `${key}${field.isNeeded ? "" : "?"}:${shown(field.fields)}`,
  );
  return `{${keys.join(" ").replaceAll(":*", "")}}`;
}

const read = (text) => shown(fieldsRead(resolveProgram(new Source("p.gg", text)).main));
const readBy = (formula) => read(`{ !out = $(${formula}) }`);

describe("the fields that a program reads", () => {
  it.each([
    [".ms > 900 ? {.id, user: .user.name} : null", "{id ms user:{name}}"],
    ["?.a?.b", "{a?:{b?}}"],
    [".a.b ?? .c", "{a?:{b?} c}"],
    ['has(., "a") ? get(., "b", 0) : lookup(., "c")', "{a?:{} b? c?}"],
    [".a == null or .b != 3", "{a:{} b:{}}"],
    ["match(., {a: {b: x}} => x, _ => 0)", "{a:{b}}"],
    ["map(tag => tag?.name, .tags)", "{tags:[{name?}]}"],
    ["size(.items)", "{items:[{}]}"],
    ['matches(.path, "^/a") ? upper(.user.name) : $"{.id}"', "{id path user:{name}}"],
    ["merge(., {x: 1}).y", "{x?:{} y}"],
    ["sum(map(r => r.n, filter(r => r.ok, .)))", "[{n ok:{}}]"],
    ["reduce((m, r) => put(m, r.k, get(m, r.k, 0) + r.n), {:}, .)", "[{k n}]"],
    ["mapValues(rows => sum(map(r => r.n, rows)), groupBy(r => r.k, .))", "[{k n}]"],
    ["countBy(r => r.user.name, .)", "[{user:{name}}]"],
    ["maxBy(r => r.ms, .).path", "[{ms path}]"],
    ["map(r => r.id, take(3, sortBy(r => r.ms, .)))", "[{id ms}]"],
    ["lazyMap(r => r.a, lazyFilter(r => r.b > 0, .))", "[{a b}]"],
    ["map(item => item.id, flatMap(r => r.items, toList(.)))", "[{items:[{id}]}]"],
    ["map((k, rows) => (k, first(rows).n), groupBy(r => r.k, .))", "[{k n}]"],
    ["size(.)", "[{}]"],
  ])("are found in %s", (formula, fields) => expect(readBy(formula)).toBe(fields));

  it("are followed through the program's own functions, one call at a time", () => {
    const source = `{
        same = x => x;
        total = (n, rows) => $(isEmpty(rows) ? n : total(n + first(rows).n, rest(rows)));
        !out = $((same(.a), same(.b).c, total(0, .rows)));
    }`;
    expect(read(source)).toBe("{a b:{c} rows:[{n}]}");
  });

  it.each([
    ".a > 0 ? . : null",
    "(.a, keys(.))",
    "(.a, size(.))",
    "get(., .key)",
    "trace(.).a",
    "(.a, . == {:})",
    'get(., "a\\"b")',
    "filter(r => r.ok, .)",
    // These can fail with a message that shows the record.
    "match(., {a: x} => x)",
    "[.].a",
    "(.a, first(.))",
    "(((a, b) => a.x)((., 1, 2)))",
    "get([(1, .)], .k, null).a",
    "cons(1, put({:}, .k, .)) == null",
  ])("are all of them in %s", (formula) => expect(readBy(formula)).toBe("*"));

  it("end where a walk over a tree begins", () => {
    const source = "{ depth = t => $(t == null ? 0 : 1 + depth(t.left)); !out = depth < .tree }";
    expect(read(source)).toBe("{tree:{left}}");
  });
});
