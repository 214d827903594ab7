// Runs each call in builtins/*.cases three ways, because the compiler makes different code when
// it knows the arguments' kinds, when it does not, and when the builtin is a value.
import { describe, expect, it } from "vitest";
import { BUILTINS, parametersOf } from "../core/builtins/builtins.js";
import { ANY } from "../core/contract/kinds.js";
import { parseEdge } from "../gg/parse.js";
import { Source } from "../gg/source.js";
import { EVALUATOR, NATIVE, problemsOfSource, ROOT } from "./harness/harness.js";
import { readTables } from "./harness/tables.js";

const tables = readTables(ROOT);

/** The edge that gives `edges[index]`. */
function choice(index, edges) {
  return `!if < (\n${edges.map((edge, at) => `!eq < (${index}, ${at}), ${edge},\n`).join("")}())`;
}

/** A program that shows `edge` for each `(title, row, call)` of its input. */
function programFor(edge) {
  return `{
    (runs, empty) = !in;
    unknown = { !out = !get < (empty, (), !in) };
    run = { (title, row, call) = !in; !out = !concat < (title, " => ", !show < ${edge}) };
    !out = !join < (!map < (run, runs), "\\n");
  }`;
}

/** The runs that give a result share one process, and each that fails has its own. */
function casesFor(runs) {
  const argsFor = (some) => {
    const tuples = some.map(
      ({ title, row, call }) => `(${JSON.stringify(title)}, ${row}, ${call})`,
    );
    return [`[${tuples.join(", ")}]`, "!toMap < []"];
  };
  const returning = runs.filter(({ code }) => !code);
  const results = {
    title: "the results",
    args: argsFor(returning),
    stdout: returning.map(({ title, result }) => `${title} => ${result}\n`).join(""),
    traces: returning.flatMap(({ traces }) => traces),
  };
  const errors = runs
    .filter(({ code }) => code)
    .map((run) => ({ ...run, args: argsFor([run]), error: { code: run.code } }));
  return [results, ...errors];
}

/** A row's argument, and two graphs that call its builtin on an argument of that shape. */
function partsOf({ builtin, call }) {
  const syntax = parseEdge(new Source("row", call));
  if (syntax.kind !== "chain") return { argument: builtin, callers: ["{ !out = !in }"] };
  const { carried, operand } = syntax;
  const elements = carried.length === 1 && operand.kind === "tuple" ? operand.elements : [];
  const names = `(${elements.map((_, at) => `a${at}`).join(", ")})`;
  return {
    argument: call.slice((carried[1] ?? operand).start),
    callers: [
      elements.length > 1
        ? `{ ${names} = !in; !out = ${builtin} < ${names} }`
        : `{ !out = ${builtin} < !in }`,
      `{ !out = !first < !map < (unknown < ${builtin}, [!in]) }`,
    ],
  };
}

describe.concurrent.each(tables)("builtins/$file", ({ rows }) => {
  it("with the arguments written in place", async () => {
    const source = programFor(
      choice(
        "row",
        rows.map(({ call }) => `{ !out = ${call} } < ()`),
      ),
    );
    const runs = rows.map((each, row) => ({ ...each, title: each.call, row, call: 0 }));
    expect(await problemsOfSource(source, casesFor(runs), [EVALUATOR, NATIVE])).toEqual([]);
  });

  it("with the arguments, and then the builtin too, arriving through !in", async () => {
    const parts = rows.map(partsOf);
    const callers = [...new Set(parts.flatMap((each) => each.callers))];
    const argument = `unknown < ${choice(
      "row",
      parts.map((each) => each.argument),
    )}`;
    const call = choice(
      "call",
      callers.map((caller) => `${caller} < !in`),
    );
    const runs = rows.flatMap((each, row) =>
      parts[row].callers.map((caller) => {
        return { ...each, title: `${each.call} by ${caller}`, row, call: callers.indexOf(caller) };
      }),
    );
    const source = programFor(`{ !out = ${call} } < ${argument}`);
    expect(await problemsOfSource(source, casesFor(runs))).toEqual([]);
  });
});

describe("the tables hold", () => {
  const rows = tables.flatMap((table) => table.rows);
  const without = (wanted) =>
    Object.keys(BUILTINS).filter(
      (name) => !rows.some((row) => row.builtin === name && wanted(row)),
    );

  it("a result of each builtin that can return", () => {
    const lacking = without(({ code }) => !code);
    expect(lacking.filter((name) => BUILTINS[name].result !== 0)).toEqual([]);
  });

  it("an error of each builtin that can refuse its argument", () => {
    const takesAnything = (name) =>
      parametersOf(name)
        .map(({ kinds }) => kinds)
        .join() === `${ANY}`;
    expect(without(({ code }) => code).filter((name) => !takesAnything(name))).toEqual([]);
  });
});
