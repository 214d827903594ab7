import { expect, it } from "vitest";
import { compile } from "../../../index.js";

/** The error's line, and each note with its line. Each binding is on a line of its own, from 1. */
function traceOf(bindings, input = 0, runs = 1) {
  const program = compile(`{ ${bindings.join(";\n")} }`, { maxDepth: 20_000 });
  for (let run = 1; ; run++) {
    try {
      program.run(input);
      return "no error";
    } catch ({ line, diagnostics: [{ notes }] }) {
      const lineOf = ({ source, span }) => source.position(span.start).line;
      if (run === runs)
        return [line, ...notes.map((note) => `${note.message} ${lineOf(note.place)}`)];
    }
  }
}

it.each([1, 1500])("lists the five innermost callers, at run %i", (runs) => {
  const chain = [1, 2, 3, 4, 5, 6].map((at) => `f${at} = { !out = [f${at - 1} < !in] }`);
  expect(
    traceOf(["f0 = { !out = !quot < (1, !in) }", ...chain, "!out = f6 < !in"], 0, runs),
  ).toEqual([1, ...[1, 2, 3, 4, 5].map((at) => `called from \`f${at}\` ${at + 1}`)]);
});

it("lists callers that wait on the heap, and a call that waits for itself once", () => {
  const bindings = [
    "down = { !out = !if < (!in, !neg < !recur < !sub < (!in, 1), 0) }",
    "last = { !out = !quot < (1, down < !in) }",
    "again = { !out = !if < (!in, [!recur < !sub < (!in, 1)], [last < 5000]) }",
    "!out = [again < 9]",
  ];
  const again = "called from `again` 3";
  expect(traceOf(bindings)).toEqual([2, again, again, "called from the program 4"]);
});

it("passes over the frames of builtins", () => {
  expect(traceOf(["f = { !out = !quot < (1, !in) }", "!out = [!map < (f, [0])]"])).toEqual([
    1,
    "called from the program 2",
  ]);
});

it("says that an edge ran because a graph captured it, and only then", () => {
  const captured = "this edge is evaluated because it is captured by the graph 2";
  const user = "f = { !out = !if < (!in, bad, 0) }";
  expect(traceOf(["bad = !quot < (1, !in)", user, "!out = f < 0"])).toEqual([1, captured]);
  expect(traceOf(["bad = !nth < ([], !in)", user, "!out = f < 0"])).toEqual([1, captured]);
  expect(traceOf(["bad = !quot < (1, !in)", user, "!out = (bad, f < 0)"])).toEqual([1]);
});

it("places endless recursion at the first function that recurs", () => {
  const bindings = [
    "start = { !out = [pong < !in] }",
    "ping = { !out = [!map < (pong, [!in])] }",
    "pong = { !out = [ping < !in] }",
    "!out = start < 0",
  ];
  expect(traceOf(bindings)[0]).toBe(2);
});
