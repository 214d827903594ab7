// An executable holds each kind of value in several forms. These rules make the rarer ones, take
// values to another thread and back, and give a builtin's result the type of its parts, so that
// other rules compute with those. rules.ts says how a rule is read.
import { LONGEST_RECORD_KEY, MOST_RECORD_KEYS } from "../../core/contract/records.js";
import { UNLIMITED } from "../../vm/runtime/control/budget.js";
import { LEAST_CREDIT, LEAST_HASHED } from "../../vm/runtime/maps/maps.js";
import { type Rule, rules } from "./rule.js";

/** Where work is split at every chance, a worker gets `$x` with the last round, and gives it back. */
export function viaWorker(edge: string): string {
  return `{ $x = ${edge}; !out = !last < !map < ($i => $x, !range < (0, 4)) } < ()`;
}

/**
 * The evaluator moves a map or set to a hash table once it has enough keys and uses. Here it is then
 * updated and read in two versions, and loses the keys that filled it.
 */
function viaTable(type: string, add: (to: string, key: string) => string): string {
  const count = 2 * LEAST_HASHED;
  const [filler, search] = ["('filler, $i)", "!if < (!has < ($m, $i), $m, $m)"];
  const fold = (step: string, start: string, rounds: number): string =>
    `!reduce < (($m, $i) => ${step}, ${start}, !range < (0, ${rounds}))`;
  const full = fold(search, fold(add("$m", filler), `«${type}»`, count), LEAST_CREDIT + count);
  const chosen = `!if < (!has < ($old, «K»), !remove < ($old, «K»), ${add("$new", "«K»")})`;
  return `{
    $x = «A»; $old = ${add(full, "«K»")}; $new = ${add("$old", "«K»")};
    !out = ${fold(`!remove < ($m, ${filler})`, `!if < (!size < $new, ${chosen}, $new)`, count)}
  } < ()`;
}

/** Too many keys for a record, in descending order. */
const MANY_KEYS: string = `!map < ($i => !toString < !sub < (999, $i), !range < (0, ${MOST_RECORD_KEYS + 1}))`;
const LONG_KEY: string = `"${"k".repeat(LONGEST_RECORD_KEY + 1)}"`;

/** Enough updates in place to make a hash table of a small set or map: see runtime/values/table.h. */
const MANY_ROUNDS: string = "!range < (0, 400)";

// biome-ignore format: a table reads best with one row to a line
const RARE_FORMS: readonly Rule[] = [
  ...rules("map string A", 12,
    `{ $x = «A»; !out = !record < !map < ($k => ($k, $x), ${MANY_KEYS}) } < ()`,
    `{z: «A», ${LONG_KEY}: «A», a: «A»}`,
    "{...!toMap < [(\"m\", «A»), (\"c\", «A»)], z: «A», a: «A»}",
    `!put < (!remove < ({z: «A», ${LONG_KEY}: «A», y: «A»}, "z"), "z", «A»)`,
  ),
  ...rules("set K", 6, `{ $k = «K»; !out = !reduce < (($s, $i) => !insert < (!remove < ($s, $k), $k), «set K», ${MANY_ROUNDS}) } < ()`),
  ...rules("map K A", 6, `{ $k = «K»; $x = «A»; !out = !reduce < (($m, $i) => !put < ($m, $k, $x), «map K A», ${MANY_ROUNDS}) } < ()`),
  ...rules("set int", 6, `!toSet < !map < ($i => !rem < (!mul < ($i, 37), 151), ${MANY_ROUNDS})`),
  ...rules("map string A", 6, `{ $x = «A»; !out = !remove < (!record < !map < ($i => (!toString < !sub < (99, !rem < ($i, 40)), $x), ${MANY_ROUNDS}), "77") } < ()`),
  ...rules("map K A", 5, viaTable("map K A", (map, key) => `!put < (${map}, ${key}, $x)`)),
  ...rules("set K", 3, viaTable("set K", (set, key) => `!insert < (${set}, ${key})`)),
  // A loop that is long enough for the evaluator to make a kernel of it.
  ...rules("int", 0.3, `!reduce < (($a, $i) => «int; $a int; $i int», «int», !range < (0, ${UNLIMITED.hotAfter + 50}))`),
  ...rules("any", 3, "«map string K»", "«array pair int float»", "«array map string int»", "«array bool»", "«list int»", "«string»"),
  ...rules("array map string int", 60, "!tabulate < ($i => {y: «int; $i int», x: $i}, «count»)"),
  ...rules("array A", 4, "!pop < !toArray < [«A»]"),
  ...rules("string", 0.7, "!slice < (!repeat < («string», 300), «count», 280)", "!concat < («string», !concat < (!repeat < (\"ab\", 200), «string»))"),
  ...rules("list A", 1, "{ $l = !lazyMap < («fn B A», «seq B»); !out = !if < (!size < $l, $l, []) } < ()"),
];

// biome-ignore format: a table reads best with one row to a line
const PARTS: readonly Rule[] = [
  ...rules("pair A A", 15, "!toTuple < [«A», «A»]"),
  ...rules("A", 0.7,
    "!tupEl < (!toTuple < !cons < («A», «A», «list A»), «count»)",
    "{ ($x, $y, $z) = !toTuple < [«B», «K», «B»]; !out = «A; $x B; $y K; $z B» } < ()",
    "!toTuple < [«A»]",
    "!or < (!find < («fn A bool», «seq A»), «A»)",
    "!or < (!lookup < («map K A», «K»), «A»)",
  ),
  ...rules("list A", 0.3, "!nil"),
  ...rules("map K A", 3, "!merge < («map K A», «map K A»)"),
  ...rules("map string int", 20, "!timeParts < !rem < («int», 60000000000000)"),
  ...rules("map string string", 20, '!or < (!captureNamed < («string», "(?<y>.)(?<x>.*)"), {:})'),
  ...rules("list string", 2, '!or < (!capture < («string», "(.)(.*)"), [])'),
  ...["int", "float", "string", "bool"].flatMap((type) => [
    ...rules(`list ${type}`, 2, `!parseJson < !toJson < «list ${type}»`),
    ...rules(`map string ${type}`, 10, `!parseJson < !toJson < «map string ${type}»`),
  ]),
  ...rules("float", 0.3, "!pi"),
  ...rules("bool", 0.1, "!false"),
];

export const FORMS: readonly Rule[] = [...rules("A", 3, viaWorker("«A»")), ...RARE_FORMS, ...PARTS];
