// The ways to make an edge with paths, records, templates, `=>`, `!match` and formulas.
// rules.ts says how a rule is read.
import { type Rule, rules } from "./rule.js";

/** A hole's edge cannot stand in a formula, so each gets a name: `$x`, `$y` and `$z` in turn. */
function formulas(holes: string, ...texts: string[]): string[] {
  const bindings = holes.split(", ").map((hole, at) => `$${"xyz"[at]} = «${hole}»; `);
  return texts.map((text) => `{ ${bindings.join("")}!out = $(${text}) } < ()`);
}

// biome-ignore format: a table reads best with one row to a line
const MATCHING: readonly Rule[] = rules("A", 0.8,
  "!match < («int», 0 => «A», $n if «bool; $n int» => «A; $n int», 1.0 => «A», _ => «A»)",
  "!match < («any», () => «A», !true => «A», 'red => «A», \"a\" => «A», ($a, _) => «A; $a any», [] => «A», {a: $b} => «A; $b any», _ => «A»)",
  "!match < («list B», [] => «A», [$x] if «bool; $x B» => «A; $x B», [$x, $y, ...$r] => «A; $x B; $y B; $r list B», _ => «A»)",
  "!match < ((«count», «B»), (0, $x) => «A; $x B», (1, _) if «bool» => «A», ($n, $x) => «A; $n int; $x B»)",
  "!match < («pair name B», ('red, $x) => «A; $x B», ('int, $x, _) => «A», ('black, _) => «A», (_, $x) if «bool; $x B» => «A; $x B»)",
  "!match < («tree B», (($a, $x, _), $y, ()) => «A; $x B; $y B; $a tree B», (_, $y, _) => «A; $y B», () => «A»)",
  "{ !out = !match < (!in, ([], $y) => $y, ([$x, ...$r], $y) => !recur < ($r, «A; $x B; $y A»)) } < («list B», «A»)",
  "{ [$x, ...$r] = !cons < («B», «list B»); !out = «A; $x B; $r list B» } < ()",
  "{ $k = «B»; !out = !match < («pair K K», ($k, _) => !first < !map < (_ => «A; $k K», [1])) } < ()",
);

// biome-ignore format: a table reads best with one row to a line
export const NOTATION: readonly Rule[] = [
  ...MATCHING,
  ...rules("fn A B", 60, "($x => «B; $x A»)"),
  ...rules("fn pair A K B", 100, "(($x, $y) => «B; $x A; $y K»)"),
  ...rules("A", 0.5,
    "{a: «A», b: «B»}.a",
    "{ $r = !if < («bool», {a: «A», b: «B»}, {b: «B», a: «A»}); !out = $r.a } < ()",
    "{ $r = !reduce < (($s, $x) => {...$s, a: «A; $x B», n: $x}, {a: «A», f: «fn A A»}, «list B»); !out = $r.f < $r.a } < ()",
    "!first < !map < ($r => $r.a.b, [{a: {b: «A»}, c: «B»}, {a: {b: «A»}, c: «any»}])",
    "!get < (!remove < ({a: «A», b: «A»}, «string»), \"b\", «A»)",
    "{a: «B», ...{a: «A», c: 1}, \"b c\": «B»}?.a",
    "{ $m = {f: «fn B A»}; !out = $m.f < «B» } < ()",
    "{ $f = $x => .a; !out = $f < «B» } < {a: «A»}",
    "{ [$x, $y] = «list A»; !out = $y } < ()",
    ...formulas("A, A, bool", "$z ? $x : $y", "{a: $x}.b.c ?? $y", "$z and $x or $y", "($x, $y)[$z ? 0 : -1]"),
    ...formulas("list A, int, A", "$x[$y] ?? $z", "$x[$y % 2]"),
    ...formulas("map K A, K, A", "$x[$y] ?? $z"),
    ...formulas("fn B A, B", "$y |> $x", "($n => $m => $n($m))($x)($y)"),
  ),
  ...rules("int", 1.5, "0xFF", ...formulas("int, int, int", "$x + $y * $z", "-$x - $y % 7 - -$z", "match($x, 0 => $y, $n if $n > $y => $n, _ => $z)")),
  ...rules("float", 1.5, ...formulas("number, number", "$x / $y + pi")),
  ...rules("bool", 1.5,
    ...formulas("int, int, bool", "not $x <= $y or $z", "$x != $y and $x + 1 > 0"),
    ...formulas("K, list K", "$x in $y"), ...formulas("K, set K", "$x in $y"), ...formulas("string, string", "$x in $y"),
  ),
  ...rules("string", 2, ...formulas("A, string", "$\"{$x} {{{$y ++ \"!\"}}}\"", "$y[0] ?? \"\"")),
  ...rules("string", 1, "{ $x = ('literal, «int»); !out = !source < !code < { $y = ~$x; !out = $($y * ~$x) } } < ()"),
  ...rules("list A", 2, ...formulas("seq B, fn B A, fn A bool", "$x |> map($y) |> filter($z)"), ...formulas("list A, A", "$x ++ [$y]")),
  ...rules("map K A", 4, "{...«map K A», ...«map K A»}", "!record < «seq pair K A»"),
  ...rules("map K A", 3, "!mapValues < («fn B A», «map K B»)", "!pick < («map K A», «seq K»)", "!putIn < («map K A», [«K»], «A»)"),
  ...rules("list A", 0.5, "!putIn < («list A», [«count»], «A»)"),
  ...rules("string", 2, "!toJson < «map string A»", "!toJson < «any»"),
  ...rules("any", 1, "!parseJson < («string», «any»)", "!parseJson < !toJson < «map string A»"),
  ...rules("map string A", 20, "{...«map string A», c: «A», a: «A»}", "{b: «A», a: «A»}"),
];
