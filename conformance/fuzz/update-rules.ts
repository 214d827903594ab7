// Updates whose old version is still read, alone and inside each kind of container. The compiler
// reorders these, so the holes between an update and a read may fail or trace. Also the other code
// that it treats specially: numbers of both kinds, short lists in place, and edges that a condition
// shares with its arm. rules.ts says how a rule is read.
import { type Rule, rules } from "./rule.js";

const ROW = "!tabulate < ($i => «A; $i int», 3)";
const INDEX = "!sub < («count», 2)";

/** Each gives a new version of the array `old`. The second is a call that cannot be inlined. */
function updatesOf(old: string): string[] {
  return [
    `!put < (${old}, «count», «A»)`,
    `!reduce < (($b, $j) => !put < ($b, $j, «A; $j int»), ${old}, !range < (0, «count»))`,
    `!push < (!pop < ${old}, «A»)`,
    `!if < («bool», !push < (${old}, «A»), ${old})`,
  ];
}

/** Each uses the array `old` once `$new` has been made. */
function readsOf(old: string): string[] {
  return [
    `!at < (${old}, ${INDEX})`,
    `!if < («bool», !at < (${old}, «count»), !size < ${old})`,
    `!if < (!lt < (!size < $new, 4), !at < (${old}, !size < $new), «any»)`,
    `!if < («bool», ${old}, !slice < (${old}, 1, «count»))`,
    `!reduce < (($x, $j) => !if < («bool; $j int», ($x, !at < (${old}, $j)), !div < («float», $j)), (), !range < (0, «count»))`,
    `(«any», !at < (${old}, !mod < («int», !size < ${old})))`,
  ];
}

/** A container `$c`, how its row is found, and how `$new` takes the row's place. */
// biome-ignore format: a table reads best with one row to a line
const HOLDERS: readonly (readonly [made: string, row: string, rebuilt: string])[] = [
  [ROW, "$c", "$new"],
  [`!tabulate < (_ => ${ROW}, 2)`, "!at < ($c, $k)", "!put < ($c, $k, $new)"],
  [`!toMap < [(0, ${ROW}), (1, ${ROW})]`, "!at < ($c, $k)", "!put < ($c, $k, $new)"],
  [`!toMap < [((0, "a"), ${ROW})]`, '!or < (!lookup < ($c, ($k, "a")), !fill < (2, «A»))', '!put < (!put < ($c, 5, «any»), ($k, "a"), $new)'],
  [`!if < («bool», {row: ${ROW}, n: 1}, {n: 2, row: ${ROW}, more: «any»})`, '!at < ($c, "row")', '{...$c, n: «any», row: $new, m: !at < ($c, "n")}'],
  [`!tabulate < (_ => {name: «string», row: ${ROW}}, 2)`, '!at < (!at < ($c, $k), "row")', "!put < ($c, $k, {...!at < ($c, $k), row: $new})"],
  [`!tabulate < (_ => {row: ${ROW}}, 2)`, '!at < (!at < ($c, $k), "row")', '!putIn < ($c, [$k, "row"], $new)'],
  [`!map < (_ => ${ROW}, [1, 2])`, "!first < $c", "!cons < ($new, !rest < $c)"],
];

const OLD_VERSIONS: readonly string[] = HOLDERS.flatMap(([made, row, rebuilt]) =>
  updatesOf("$row").flatMap((update) =>
    [...readsOf("$row"), "«any»", `!size < ${row}`].map(
      (read) =>
        `{ $c = ${made}; $k = !if < («bool», 0, «count»); $row = ${row}; $new = ${update}; !out = !toString < !if < («bool», (${rebuilt}, ${read}), ($new, ${read}, ${rebuilt})) } < ()`,
    ),
  ),
);

const MIXED = "!if < («bool», «int», «float»)";
const MIXED_ARRAY = "!tabulate < ($i => !if < («bool; $i int», «int; $i int», «float; $i int»), 3)";
const NESTED = "!if < («bool», {a: !tabulate < ($i => {b: $i}, 2), c: [1, {:}]}, «any»)";
const KEY = '!if < («bool», "a", «int»)';

// biome-ignore format: a table reads best with one row to a line
export const UPDATES: readonly Rule[] = [
  ...rules("string", 20 / OLD_VERSIONS.length, ...OLD_VERSIONS),
  ...rules("string", 0.7,
    `{ $a = ${MIXED_ARRAY}; $x = !at < ($a, 0); $y = !at < ($a, «count»); !out = !toString < (!add < ($x, $y), !mul < ($x, 2), !sub < ($y, ${MIXED}), !lt < ($x, $y), !compare < ($y, «number»), !not < $x, !abs < $y, !min < ($x, $y)) } < ()`,
    `!toString < !reduce < (($a, $i) => !put < (!push < ($a, ${MIXED}), $i, !add < (!at < ($a, $i), «number»)), !fill < (2, «number»), !range < (0, «count»))`,
    `!toString < !reduce < (($x, $y) => !add < ($x, $y), ${MIXED}, ${MIXED_ARRAY})`,
    ...["!min", "!max"].flatMap((name) => [`!toString < ${name} < [«number», «any», «number»]`, `!toString < ${name} < !map < («fn A number», «seq A»)`]),
    "!toString < !sum < !map < («fn A float», «seq A»)",
    ...['["a", «count», "b"]', `[${KEY}, ${INDEX}]`, `["c", ${INDEX}, "d"]`].map((path) => `!toString < !putIn < (${NESTED}, ${path}, «any»)`),
    `{ $s = «string»; !out = !toString < (!eq < ($s, "12"), !eq < («any», "abcdefgh"), !concat < ($s, «string»), !at < ($s, «count»), !size < $s) } < ()`,
  ),
  ...rules("array A", 3, "!toArray < !map < («fn B A», «seq B»)", "!toArray < !flatMap < («fn B seq A», «seq B»)"),
  ...rules("int", 0.3, "!size < !flatMap < («fn A any», «seq A»)"),
  ...rules("A", 1,
    "{ $x = «A»; !out = !if < (!and < («bool», !ne < (!kind < $x, 'set), «bool; $x A»), $x, «A»)} < ()",
    "{ $x = «B»; !out = !if < (!or < («bool», !eq < (!kind < $x, 'int)), «A; $x B», «A; $x B»)} < ()",
  ),
];
