import { expect, it } from "vitest";
import { resolveProgram } from "../../core/front-end.js";
import { Source } from "../../gg/source.js";
import { toTypedForm } from "../passes/pipeline.js";
import { register } from "../typed/form.js";
import { eachBlock, functionsOf, isDoomed } from "../typed/walk.js";
import { verifyAfter } from "./verify.js";

const SOURCE = `{
  grow = { !out = !if < (!in, (grow < !sub < (!in, 1), !in, grow < !quot < (!in, 2)), ()) };
  flip = { (l, x, r) = !in; !out = !if < (!not < !in, (), !eq < (x, 3), l, (flip < r, x, flip < l)) };
  down = { !out = !if < (!gt < (!in, 9), down < !sub < (!in, 7), !in) };
  tree = grow < down < !bitAnd < (!in, 255);
  !out = (tree, tree, flip < tree);
}`;

/** The last typed form, with the first instruction that `matches` replaced by what `change` gives. */
function planted(matches, change) {
  const typed = toTypedForm(resolveProgram(new Source("test.gg", SOURCE)));
  verifyAfter(typed, "reuse", true);
  const blocks = [];
  for (const { body } of functionsOf(typed)) eachBlock(body, (block) => blocks.push(block));
  const { statements } = blocks.find((block) => !isDoomed(block) && block.statements.some(matches));
  const at = statements.findIndex(matches);
  statements.splice(at, 1, ...change(statements[at]));
  return typed;
}

const is = (name) => (each) => (each.name ?? each.op) === name;
const isJump = (each) => each.tail && each.target.name.startsWith("down");
const removed = () => [];
const doubled = (each) => [each, each];
const withArgs = (change) => (each) => [{ ...each, args: change(each.args) }];
const HALF = { kind: "float", value: 0.5 };
const UNBALANCED = /never given up|different references/;

// biome-ignore format: one row for each fault
it.each([
  ["a missing definition", is("sub"), removed, /not defined on the way/],
  ["a second definition", is("sub"), doubled, /defined twice/],
  ["a use before the definition", is("sub"), (each) => [{ ...each, args: [each.results[0], each.args[1]] }], /not defined on the way/],
  ["a float for an int", is("sub"), withArgs((args) => args.with(1, HALF)), /`sub` cannot take \(int, float\)/],
  ["an untagged field", is("make"), withArgs((args) => args.with(0, HALF)), /`make \w+.*` cannot take/],
  ["a missing argument", is("call"), withArgs((args) => args.slice(1)), /call .* cannot take/],
  ["a condition that is no bool", is("if"), withArgs(() => [HALF]), /`if` cannot take/],
  ["a result that no arm gives", is("if"), (each) => [{ ...each, results: [...each.results, register("int")] }], /is due/],
  ["work after a jump", isJump, (each) => [each, { op: "pure", name: "fneg", args: [HALF], results: [register("float")] }], /not in tail position/],
  ["a missing drop", is("drop"), removed, UNBALANCED],
  ["a second drop", is("drop"), doubled, /may have been freed/],
  ["a missing retain", is("retain"), removed, /not owned|may have been freed/],
  ["a second retain", is("retain"), doubled, UNBALANCED],
  ["a field that outlives its cell", (each) => each.kept?.length > 0, withArgs((args) => args.slice(0, 1)), /may have been freed|not owned/],
  ["a spare cell that is lost", (each) => each.reuses, (each) => [{ ...each, reuses: false, args: each.args.slice(0, -1) }], UNBALANCED],
])("catches %s", (_fault, matches, change, message) => {
  const typed = planted(matches, change);
  expect(() => verifyAfter(typed, "reuse", true)).toThrow(message);
});

it("names the pass and prints the function", () => {
  const typed = planted(is("sub"), removed);
  expect(() => verifyAfter(typed, "reuse", true)).toThrow(
    /^after `reuse`, in (\S+): .*\nfunction \1\(/s,
  );
});
