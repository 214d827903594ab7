// Runs each call in builtins/*.cases three ways, because the compiler makes different code when
// it knows the arguments' kinds, when it does not, and when the builtin is a value.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BUILTINS, parametersOf } from "../core/builtins.js";
import { ANY } from "../core/kinds.js";
import { parseEdge } from "../gg/parse.js";
import { Source } from "../gg/source.js";
import { compile, GingerError } from "../index.js";
import { NATIVE_BACKENDS, problemsOfSource, ROOT } from "./harness.js";
import { readTables } from "./tables.js";

/** The value of `edge`, but it could be anything: `!in` is a map from the command line. */
const throughInput = (edge) => `!get < (!in, (), ${edge})`;

function waysOf({ builtin, call }) {
  const syntax = parseEdge(new Source("row", call));
  if (syntax.kind !== "chain") return [call];
  const { carried, operand } = syntax;
  const argument = call.slice((carried[1] ?? operand).start);
  const elements = carried.length === 1 && operand.kind === "tuple" ? operand.elements : [];
  const parts = elements.length > 0 ? elements.map((e) => call.slice(e.start, e.end)) : [argument];
  return [
    call,
    `${builtin} < (${parts.map(throughInput).join(", ")})`,
    `!first < !map < (${throughInput(builtin)}, [${argument}])`,
  ];
}

function expectedOf({ result, code, traces }) {
  return code ? { error: { code }, traces } : { stdout: `${result}\n`, traces };
}

/** Spares a process for each of these many small runs. */
const embedded = {
  name: "evaluator",
  async prepare(filename) {
    let stderr = [];
    const trace = (text) => stderr.push(`trace: ${text}\n`);
    const program = compile(readFileSync(filename, "utf8"), { filename, trace });
    return async ({ args }) => {
      stderr = [];
      try {
        const stdout = `${program.run(Number(args[0]), new Map())}\n`;
        return { status: 0, stdout, stderr: stderr.join("") };
      } catch (thrown) {
        if (!(thrown instanceof GingerError)) throw thrown;
        return { status: 1, stdout: "", stderr: `${stderr.join("")}${thrown}\n` };
      }
    };
  },
};

const tables = readTables(ROOT);

it.concurrent.each(tables)("builtins/$file", async ({ rows }) => {
  const cases = rows
    .flatMap((row) => waysOf(row).map((title) => ({ ...expectedOf(row), title })))
    .map((each, at) => ({ ...each, args: [String(at), "!toMap < []"] }));
  const branches = cases.map(
    ({ title }, at) => `!eq < (case, ${at}), { !out = !show < ${title} } < map,`,
  );
  const source = `{ (case, map) = !in; !out = !if < (\n${branches.join("\n")}\n()) }`;
  expect(await problemsOfSource(source, cases, [embedded, ...NATIVE_BACKENDS])).toEqual([]);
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
