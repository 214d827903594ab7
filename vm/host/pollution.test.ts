// Whatever a host's other code has put on the prototypes, a program gives the same answer.
import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";

const [{ text: library }] = buildSync({
  stdin: {
    contents:
      'export * from "./index.ts"; export { UNLIMITED } from "./vm/runtime/control/budget.ts";',
    resolveDir: ".",
  },
  bundle: true,
  write: false,
  globalName: "ginger",
}).outputFiles;

/** Every name that the library reads as a property, destructures or asks for, and some indexes. */
const NAMES = [
  ...new Set(library.match(/(?<=\.)[a-z_]\w*|(?<=[{,]\s+)[a-z]\w*(?=,|:| }| =)|(?<=")\w+(?=")/gi)),
  ...Array.from({ length: 40 }, (_, at) => String(at - 1)),
  // The engine itself calls `return` on the iterator of each destructured array.
].filter((name) => !(name in Object.prototype) && name !== "return");

const many = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join(", ");

const SOURCES = [
  "",
  "{",
  '{ !out = "',
  "{ !out = 1 + 2 }",
  "{ a = b; b = a; !out = !revrese }",
  "{ a = 1 }",
  '{ m = !import < "./absent.gg"; !out = 1 }',
  '{ m = !import < "./m.gg"; !out = m.twice < m.three }',
  "{ a = !quot < (1, 0); f = { !out = a }; g = { !out = [f < 1] }; !out = [g < 1] }",
  "{ !out = [!recur < !in] }",
  "{ (a, (b, _)) = (1, (2.5, 3)); !out = { (x, y) = !in; !out = !div < (x, y) } < (a, b) }",
  "{ f = { !out = (0 < !in, 2 < !in) }; !out = (f < (1, 2, 3), f < (1, 2, 3, 4)) }",
  "{ s = !show < !in; !out = (!if < (!size < !in, s, 1), !if < (!has < (!in, 1), 2, s)) }",
  "{ e = { !out = !or < (!isZero < !in, o < !sub < (!in, 1)) }; o = { !out = !not < e < !in }; !out = e < 900 }",
  ...[
    "!if < (!gt < (!get < (!in, \"n\"), 5), 'big, 'small)",
    '!eq < (!get < (!get < (!in, "inner"), "text"), "x")',
    '(!get < (!in, "value", 0), !get < (!in, "slot", 1), !get < (!in, "0", 2))',
    '!get < (!in, "nn")',
    '!mul < (!get < (!in, "n"), 0.3, 1.5, 2)',
    '(!in, !toMap < [("get", 1), ("value", 2)], !keys < !in)',
    '!sum < !map < ({ !out = !mul < (!in, 2) }, !get < (!in, "list"))',
    "!reduce < (!add, 0, !lazyFilter < (!not, !range < (0, 9)))",
    "!show < (!sort < [(2, 1), (1, 2)], !toSet < [[1], []], !eq < ((1, [2]), (1, [2])))",
    '!map < (!concat, [("a", "😀", "c"), ([1], [2])])',
    '!slice < (!join < (!split < ("a,😀,c", ","), "-"), 1, 4)',
    "(host < (1, { !out = !neg < !in }), !trace < rate, 2 < (1, 2, 3))",
    "!mul < (2, rat)",
    "!first < []",
    '!fail < "no"',
    `!and < (${many(70, (at) => `!ne < (!in, ${at})`)})`,
    `!if < (${many(320, (at) => `!eq < (!size < !in, ${at}), ${at}`)}, 0)`,
  ].map((edge) => `{ !out = ${edge} }`),
];

/** Runs in a realm of its own, in which nothing has been compiled before the pollution. */
function outcomes(ginger, sources, names, junk) {
  ginger.UNLIMITED.hotAfter = 3;
  ginger.UNLIMITED.trace = () => {};
  const input = { n: 3, list: [1, 2], holes: new Array(2), inner: { text: "x" } };
  const scope = { rate: 2, host: (x, f) => f(x) };
  const load = (path) => (path === "m.gg" ? "{ three = 3; twice = { !out = [!in, !in] } }" : null);
  const attempt = (work) => {
    try {
      return work();
    } catch (error) {
      return `${error}`;
    }
  };
  for (const name of names) Object.prototype[name] = junk;
  for (const name of names) if (/^\d/.test(name)) Array.prototype[name] = junk;
  const results = sources.map((source) =>
    attempt(() => {
      const program = ginger.compile(source, { scope, load, maxDepth: 2000 });
      return [1, 2, 3, 4, 5].map(() => attempt(() => program.run(input)));
    }),
  );
  results.push(attempt(() => ginger.evaluate("{ !out = (rate, !size < !range < (0, 99)) }")));
  for (const name of names) delete Object.prototype[name];
  return results.map((result) => JSON.stringify(result));
}

function outcomesWith(names, junk) {
  const call = `(${outcomes})(ginger, ${JSON.stringify(SOURCES)}, ${JSON.stringify(names)}, ${junk})`;
  return [...runInContext(`${library}; ${call}`, createContext(), { timeout: 20_000 })];
}

const clean = outcomesWith([], "0");

it("pollutes with the names that the library reads", () => {
  expect(NAMES).toEqual(expect.arrayContaining(["value", "slot", "site", "maxSteps", "get", "0"]));
});

it.each(["7", "0", "true", '"{"', "{}", "() => 1"])(
  "gives the same answers, cold and hot, when every name is inherited as %s",
  (junk) => {
    expect(outcomesWith(NAMES, junk)).toEqual(clean);
  },
);
