// A small program that each pass changes, as that pass leaves it. `ginger build --emit typed --after`
// shows the same of any program.
import { expect, it } from "vitest";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { printProgram } from "../typed/print.js";
import { PASS_NAMES, toTypedForm } from "./pipeline.js";

/** It gives every pass something to do, but for `share` and those on arrays. */
const SOURCE = `{
  less = { !out = !if < (!in, !sub < (!in, 1), 0) };
  grow = { !out = !if < (!in, (grow < less < !in, grow < less < !in), ()) };
  flip = { (l, r) = !in; !out = !if < (!in, (flip < r, l), ()) };
  size = { (l, r) = !in; !out = !if < (!in, !sub < (size < l, size < r), 1) };
  !out = !mul < (size < flip < grow < 3, 0.5);
}`;

const ARRAY_PASSES = ["reads-first", "nest", "hoist", "version", "vacate"];
const WITH_ARRAYS = `{
  clear = (m, i) => $(i < 2 ? clear(put(m, i, put(m[i], 0, 0)), i + 1) : m);
  cleared = $(clear(fill(2, fill(2, 1)), 0));
  !out = $((put(cleared, 0, push(cleared[0], 2)), size(cleared)));
}`;

const WITH_EQUAL_CALLS = `{
  fib = n => $(n < 2 ? n : fib(n - 1) + fib(n - 2));
  !out = fib < 9;
}`;

function sourceFor(pass) {
  if (pass === "share") return WITH_EQUAL_CALLS;
  return ARRAY_PASSES.includes(pass) ? WITH_ARRAYS : SOURCE;
}

const after = (pass, source) =>
  printProgram(toTypedForm(resolveProgram(new Source("small.gg", source)), { last: pass }));

// compiler/split/split.test.ts shows the passes that split work.
const SHOWN = PASS_NAMES.filter((pass) => !pass.startsWith("split-"));

it.each(SHOWN.map((pass, at) => [pass, at]))("after %s", async (pass, at) => {
  const file = `__snapshots__/${String(at).padStart(2, "0")}-${pass}.typed`;
  const source = sourceFor(pass);
  if (at > 0) expect(after(pass, source)).not.toBe(after(SHOWN[at - 1], source));
  await expect(after(pass, source)).toMatchFileSnapshot(file);
});
