// One small program after each pass. Compare two neighbouring files to see what a pass does.
import { expect, it } from "vitest";
import { resolveProgram } from "../../core/program.js";
import { Source } from "../../gg/source.js";
import { printProgram } from "../typed/print.js";
import { PASS_NAMES, toTypedForm } from "./pipeline.js";

/** It gives every pass something to do. */
const SOURCE = `{
  less = { !out = !if < (!in, !sub < (!in, 1), 0) };
  grow = { !out = !if < (!in, (grow < less < !in, grow < less < !in), ()) };
  flip = { (l, r) = !in; !out = !if < (!in, (flip < r, l), ()) };
  size = { (l, r) = !in; !out = !if < (!in, !sub < (size < l, size < r), 1) };
  !out = !mul < (size < flip < grow < 3, 0.5);
}`;

const after = (pass) =>
  printProgram(toTypedForm(resolveProgram(new Source("small.gg", SOURCE)), true, pass));

it.each(PASS_NAMES.map((pass, at) => [pass, at]))("after %s", async (pass, at) => {
  const file = `__snapshots__/${String(at).padStart(2, "0")}-${pass}.typed`;
  if (at > 0) expect(after(pass)).not.toBe(after(PASS_NAMES[at - 1]));
  await expect(after(pass)).toMatchFileSnapshot(file);
});
