// The ways to make an edge of each type. Every recursion here ends by its shape.
//
// A type is written in prefix form: `list pair int string`, `fn A B`. In a rule, A and B stand for
// any type and K for one that can be compared. `«type»` is a hole for an edge, and `«type; $x A»`
// one that may also use `$x`. Each `$name` gets a number of its own.

import { ARRAYS } from "./array-rules.js";
import { FORMS } from "./form-rules.js";
import { LIBRARY } from "./library-rules.js";
import { NOTATION } from "./notation-rules.js";
import { each, type Rule, rules } from "./rule.js";
import { UPDATES } from "./update-rules.js";

/** How many types follow each of these words. */
export const TYPE_PARTS: Readonly<Record<string, number>> = {
  list: 1,
  set: 1,
  array: 1,
  seq: 1,
  tree: 1,
  pair: 2,
  map: 2,
  fn: 2,
  triple: 3,
};

// biome-ignore format: a table reads best with one row to a line
export const LITERALS: Readonly<Record<string, readonly string[]>> = {
  count: ["0", "1", "2", "3", "4", "6"],
  int: ["0", "1", "2", "3", "-1", "-7", "5", "10", "63", "100", "9007199254740991", "9007199254740992", "-9007199254740993", "4611686018427387903", "4611686018427387904", "-4611686018427387905", "9223372036854775807", "-9223372036854775808", "3037000500"],
  float: ["0.0", "1.0", "-0.0", "0.5", "-2.5", "0.1", "3.0", "1e-7", "2.5", "1e21", "1e-200", "1e150", "9007199254740992.0", "9223372036854775808.0"],
  bool: ["!false", "!true"],
  name: ["'red", "'black", "'int", "'é", "'list"],
  string: ['""', '"a"', '"b a  c"', '"12"', '" -3.5e1 "', '"né😀\\n"', '"a,b,,a"', '"abcdefgh"', `"${"long é, ".repeat(32)}"`],
  unit: ["()"],
};

export const CONDITIONS: readonly string[] = [
  "!lt < («int», 2)",
  "!ge < («number», «int»)",
  "!eq < (!bitAnd < («int», 1), 0)",
];

/** What a type is at its smallest, when it has no literals. */
export const LEAVES: readonly Rule[] = [
  ...rules("number", 1, "«int»", "«float»"),
  ...rules("any", 1, "«K»"),
  ...rules("list A", 1, "[]", "[«A»]", "[«A», «A», «A»]"),
  ...rules("seq A", 1, "«list A»"),
  ...rules("array A", 1, "!toArray < «list A»"),
  ...rules("set K", 1, "!toSet < «list K»"),
  ...rules("map K A", 1, "!toMap < «list pair K A»"),
  ...rules("tree A", 1, "()", "((), «A», ())"),
  ...rules("pair A B", 1, "(«A», «B»)"),
  ...rules("triple A B K", 1, "(«A», «B», «K»)"),
  ...rules("fn A B", 1, "{ $x = !in; !out = «B; $x A» }"),
];

// biome-ignore format: a table reads best with one row to a line
const CONTROL: readonly Rule[] = [
  ...rules("A", 6, "!if < («bool», «A», «A»)"),
  ...rules("A", 4, "{ $x = «B»; $y = «K; $x B»; !out = «A; $x B; $y K» } < ()"),
  ...rules("A", 3, "{ $f = «fn B A»; !out = $f < «B; $f fn B A» } < ()", "!trace < «A»"),
  // An edge that only some paths have evaluated by the time that others need it.
  ...rules("A", 2, "{ $x = !trace < «B»; $y = !if < («bool», «K; $x B», «K»); !out = 1 < ($y, !if < («bool; $y K», «A; $x B», «A»)) } < ()"),
  ...rules("A", 1,
    "!if < («any», «A», «bool», «A», «A»)",
    "!or < («A», «A»)",
    "!and < («A», «A», «A»)",
    "0 < «pair A B»",
    "2 < «triple B K A»",
    "!tupEl < (!unpack < («pair A A», 2), !mod < («int», 2))",
    "{ (($x, _), $y) = !in; !out = «A; $x B; $y K» } < «pair pair B any K»",
    "{ ($f, $x) = !in; !out = $f < $x } < («fn B A», «B»)",
    "{ $x = !in; !out = !if < (!eq < (!kind < $x, 'int), «A; $x int», !ne < (!kind < $x, 'string), «A», «A; $x string») } < «any»",
    "{ $l = !in; $x = !first < $l; $r = !rest < $l; !out = !if < (!isEmpty < $l, «A», «A; $x B; $r list B») } < «seq B»",
    "!get < («map K A», «K», «A»)",
    "!reduce < («fn pair A B A», «A», «seq B»)",
    "!reduceWhile < («fn pair A B pair A bool», «A», «seq B»)",
  ),
  // Pipelines, which the compiler may turn into one loop.
  ...rules("A", 0.6, ...["!map", "!lazyMap"].flatMap((map) => ["!filter", "!lazyFilter"].map((filter) => `!reduce < («fn pair A B A», «A», ${filter} < («fn B bool», ${map} < («fn K B», «seq K»)))`))),
  ...rules("int", 2, "!sum < !map < («fn A int», !filter < («fn A bool», «seq A»))", "!size < !filter < («fn A bool», !lazyMap < («fn int A», !range < (0, «count»)))"),
  ...rules("A", 0.4, "!if < («bool», !fail < «any», «A»)", "!first < «seq A»", "!nth < («seq A», «count»)", "!get < («map K A», «K»)", "«any»"),
];

// biome-ignore format: a table reads best with one row to a line
const RECURSION: readonly Rule[] = rules("A", 1.2,
  "{ ($n, $x, $y) = !in; !out = !if < (!le < ($n, 0), $x, !recur < (!sub < ($n, 1), «A; $n int; $x A; $y B», «B; $x A; $y B»)) } < («count», «A», «B»)",
  "{ $f = { $n = !in; $x = $f < !add < ($n, -1); !out = !if < (!gt < ($n, 0), «A; $n int; $x A», «A») }; !out = $f < «count» } < ()",
  "{ $f = { ($n, $x) = !in; !out = !if < (!isZero < $n, $x, $g < (!sub < ($n, 1), «B; $x A»)) }; $g = { ($m, $y) = !in; !out = $f < ($m, «A; $y B; $m int») }; !out = $f < («count», «A») } < ()",
  "{ ($n, $k) = !in; !out = !if < (!isZero < $n, $k < «A», !recur < (!sub < ($n, 1), { $x = !in; !out = $k < «A; $x A; $n int» })) } < («count», «fn A A»)",
  "{ $t = !in; ($l, $x, $r) = $t; $a = !recur < $l; $b = !recur < $r; !out = !if < ($t, «A; $x B; $a A; $b A; $l tree B», «A») } < «tree B»",
  "{ ($l, $y) = !in; $x = !first < $l; !out = !if < (!isEmpty < $l, $y, !recur < (!rest < $l, «A; $x B; $y A; $l list B»)) } < («list B», «A»)",
);

// biome-ignore format: a table reads best with one row to a line
const SCALARS: readonly Rule[] = [
  ...rules("int", 1.5, ...["!add", "!mul"].map((combine) => `{ $n = !in; !out = !if < (!lt < ($n, 1), «int», «bool; $n int», !recur < !sub < ($n, 2), ${combine} < («int; $n int», !recur < !sub < ($n, 1))) } < «count»`)),
  ...rules("count", 20, "!mod < («int», 5)"),
  ...rules("int", 6, ...each("!add !sub !mul", "(«int», «int»)")),
  ...rules("int", 1,
    ...each("!quot !rem !mod !bitAnd !bitOr !bitXor !min !max", "(«int», «int»)"),
    ...each("!quot !rem !mod", "(«int», 4)"),
    ...each("!pow !shiftLeft !shiftRight", "(«int», «count»)"),
    ...each("!neg !abs !isZero", "«int»"),
    ...each("!floor !ceil !round", "«number»"),
    ...each("!add !mul", "«triple int int int»"),
    "!compare < («K», «K»)", "!size < «seq A»", "!size < «string»", "!sum < «seq int»", "!indexOf < («string», «string»)",
  ),
  ...rules("float", 4, ...each("!add !sub !mul", "(«float», «number»)"), "!div < («number», «number»)", "!sqrt < !abs < «number»", "!toFloat < «number»", "!neg < «float»"),
  ...rules("number", 4, "«int»", "«float»", ...each("!add !sub !mul !min !max", "(«number», «number»)"), "!abs < «number»", "!sum < «seq number»", "!or < (!toNumber < «string», 0)"),
  ...rules("bool", 3, ...each("!lt !le !gt !ge", "(«int», «int»)"), ...each("!lt !ge !eq", "(«number», «number»)"), ...each("!eq !ne", "(«K», «K»)")),
  ...rules("bool", 1.5, ...each("!lt !ge", "(«string», «string»)"), ...each("!any !all", "(«fn A bool», «seq A»)"), "!not < «A»", "!isEmpty < «seq A»", "!has < («set K», «K»)", "!has < («map K A», «K»)"),
  ...rules("name", 20, "!kind < «A»"),
  ...rules("any", 10, "«K»", "!if < («bool», «K», «any»)", "!find < («fn K bool», «seq K»)"),
  ...rules("string", 2.5,
    ...each("!show !toString", "«A»"),
    ...each("!trim !asciiUpper !asciiLower !upper !lower", "«string»"),
    "!concat < («string», «string»)", "!concat < («string», «string», «string»)", "!join < («seq string», «string»)",
    "!replace < («string», «string», «string»)", "!slice < («string», «count», «int»)", "!toFixed < («number», «count»)", "!fromCodes < !reverse < !toCodes < «string»",
  ),
];

// biome-ignore format: a table reads best with one row to a line
const CONTAINERS: readonly Rule[] = [
  ...rules("list A", 5, "!cons < («A», «list A»)", "!map < («fn B A», «seq B»)", "!filter < («fn A bool», «seq A»)", "[«A», «A»]"),
  ...rules("list A", 1.5,
    ...each("!toList !reverse", "«seq A»"),
    ...each("!takeWhile !dropWhile !lazyFilter !lazyTakeWhile", "(«fn A bool», «seq A»)"),
    ...each("!take !drop !lazyTake", "(«count», «seq A»)"),
    "!lazyMap < («fn B A», «seq B»)", "!sortBy < («fn A K», «seq A»)", "!concat < («list A», «list A»)", "!concat < «triple list A list A list A»",
    "!flatten < «seq list A»", "!flatMap < («fn B list A», «seq B»)", "!values < «map K A»", "!defer < («fn B list A», «B»)",
    "!lazyTake < («count», !unfold < («fn B pair A B», «B»))",
    "!take < («count», { $f = { $x = !in; !out = !cons < ($x, !defer < ($f, «A; $x A»)) }; !out = $f < «A» } < ())",
    "{ $l = !in; $x = !first < $l; !out = !if < (!isEmpty < $l, «list A», «bool; $x B», !recur < !rest < $l, !cons < («A; $x B», !recur < !rest < $l)) } < «list B»",
  ),
  ...rules("list K", 2, "!sort < «seq K»", "!keys < «map K A»"),
  ...rules("list int", 8, "!range < (0, «count»)", "{ !out = !range < (!in, !add < (!in, 5), 2) } < «int»", "!range < («count», -3, -2)"),
  ...rules("list string", 8, "!words < «string»", "!split < («string», «string»)"),
  ...rules("list string", 2, "!regexSplit < («string», «string»)", '!flatten < !captureAll < («string», "(.)\\\\b")'),
  ...rules("string", 0.5, '!regexReplace < («string», "(?i)[a-c]+|", «string»)', '!show < !capture < («string», "(a)?(.+?)")', '!show < !captureNamed < («string», "(?<x>\\\\w)")'),
  ...rules("bool", 0.3, "!matches < («string», «string»)"),
  ...rules("list pair A B", 8, "!zip < («seq A», «seq B»)"),
  ...rules("seq A", 150, "«list A»"),
  ...rules("seq K", 30, "«set K»"),
  ...rules("seq pair K A", 60, "«map K A»"),
  ...rules("set K", 4, "!toSet < «seq K»", ...each("!insert !remove", "(«set K», «K»)"), ...each("!union !intersection !difference !symDifference", "(«set K», «seq K»)")),
  ...rules("map K A", 10, "!toMap < «seq pair K A»", "!put < («map K A», «K», «A»)", "!remove < («map K A», «K»)"),
  ...rules("tree A", 10,
    "(«tree A», «A», «tree A»)",
    "{ $t = !in; ($l, $x, $r) = $t; !out = !if < (!not < $t, «tree A», «bool; $x A», (!recur < $l, $x, $r), «bool; $x A», (!recur < $r, «A; $x A», $l), $t) } < «tree A»",
    "{ $t = !in; ($l, $x, $r) = $t; ($a, $y, $b) = $l; !out = !if < (!and < ($t, $l), ($a, $y, ($b, $x, $r)), $t) } < «tree A»",
  ),
  ...rules("tree A", 8, "{ $n = !in; !out = !if < (!lt < ($n, 1), «tree A», «bool; $n int», (!recur < !sub < ($n, 1), «A; $n int», ()), («tree A», «A; $n int», !recur < !sub < ($n, 1))) } < «count»"),
  ...rules("pair A B", 40, "(«A», «B»)"),
  ...rules("triple A B K", 40, "(«A», «B», «K»)"),
  ...rules("fn A B", 120, "{ $x = !in; !out = «B; $x A» }"),
  ...rules("fn pair A K B", 200, "{ ($x, $y) = !in; !out = «B; $x A; $y K» }"),
  ...rules("fn pair int int int", 40, "!add", "!sub", "!max"),
  ...rules("fn pair number number number", 40, "!mul", "!min"),
  ...rules("fn A bool", 10, "!not"),
  ...rules("fn A string", 20, "!show"),
  ...rules("fn A A", 20, "!trace"),
];

export const RULES: readonly Rule[] = [
  ...CONTROL,
  ...RECURSION,
  ...SCALARS,
  ...CONTAINERS,
  ...LIBRARY,
  ...NOTATION,
  ...ARRAYS,
  ...FORMS,
  ...UPDATES,
];
