// The ways to make and use an array. rules.ts says how a rule is read.
import { each, type Rule, rules } from "./rule.js";

/** A loop over the indexes `$i` of the array `$a`, which it hands on. */
function loop(array: string, step: string): string {
  return `{ $b = «${array}»; !out = !reduce < (($a, $i) => ${step}, $b, !range < (0, !size < $b)) } < ()`;
}

// biome-ignore format: a table reads best with one row to a line
export const ARRAYS: readonly Rule[] = [
  ...rules("array A", 8,
    "!toArray < «seq A»",
    "!fill < («count», «A»)",
    "!tabulate < («fn int A», «count»)",
    "!push < («array A», «A»)",
    "!pop < !push < («array A», «any»)",
    "!put < (!push < («array A», «A»), 0, «A»)",
    "!slice < («array A», «count», «int»)",
    "!concat < («array A», «array A»)",
    "!reduce < (!push, «array A», «seq A»)",
    "{ $a = !push < («array A», «A»); $b = !put < ($a, 0, «A»); !out = !concat < ($b, $a, !pop < $b) } < ()",
    loop("array A", "!put < ($a, $i, «A; $i int; $a array A»)"),
    loop("array A", "!put < ($a, $i, !at < ($b, !sub < (-1, $i)))"),
    loop("array A", "!if < («bool; $i int», !put < ($a, $i, !at < ($a, 0)), $a)"),
  ),
  ...rules("array array A", 30,
    loop("array array A", "!put < ($a, $i, !push < (!at < ($a, $i), «A; $i int»))"),
    loop("array array A", "!put < ($a, 0, !concat < (!at < ($a, 0), !at < ($a, $i)))"),
  ),
  ...rules("seq A", 6, "«array A»"),
  ...rules("list A", 2, "!slice < («list A», «count», «count»)", "!rest < !push < («array A», «A»)"),
  ...rules("A", 0.7, "!at < (!push < («array A», «A»), -1)", ...each("!at !nth", "(«array A», «count»)")),
  ...rules("A", 0.7, "!first < !concat < (!flatten < «array array A», [«A»])"),
  ...rules("float", 1, "{ $a = «array float»; !out = !reduce < (($x, $i) => !add < (!mul < ($x, «float»), !at < ($a, $i)), 1.0, !range < (0, «count»)) } < ()"),
  ...rules("float", 1, "{ $a = !fill < (4, «float»); !out = !reduce < (($x, $i) => !add < ($x, !div < (!at < ($a, $i), «float; $i int»)), 1.0, !range < (0, «count»)) } < ()"),
  ...rules("int", 1,
    "{ $a = !tabulate < («fn int int», 6); $k = «count»; !out = !reduce < (($x, $i) => !sub < (!at < ($a, !add < ($i, $k)), $x), 1, !range < («count», -1, -1)) } < ()",
    "{ $m = !tabulate < ($i => !fill < (!add < (3, «count; $i int»), $i), 3); $k = «count»; !out = !reduce < (($x, $i) => !add < ($x, !at < (!at < ($m, $i), $k)), 0, !range < (0, 3)) } < ()",
  ),
  ...rules("string", 1,
    "{ $a = !tabulate < ($i => («int; $i int», «float; $i int»), «count»); $b = !push < ($a, («int», «float»)); !out = !toString < (!put < ($b, 0, (1, «any»)), !eq < ($a, !pop < $b), !at < ($b, -1)) } < ()",
    "{ $m = !fill < (2, !fill < (3, «int»)); !out = !toString < (!reduce < (($a, $i) => !put < ($a, 1, !put < (!at < ($a, 1), $i, «int; $i int»)), $m, !range < (0, «count»)), $m) } < ()",
  ),
  ...rules("bool", 1, "!contains < («array K», «K»)"),
];
