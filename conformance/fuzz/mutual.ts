// Large functions of different widths that call each other, mostly in tail position. Small ones
// would be inlined into one loop, and never try how LLVM passes arguments on the stack.
import type { Random } from "fast-check";

const MOST_PARAMETERS = 20;

/**
 * The text of a rule, as in rules.ts, for a program that takes two ints. Each function's first
 * parameter, `n`, falls with every call, so the recursion ends.
 */
export function mutualRecursion(random: Random): string {
  const between = (least: number, most: number): number => random.nextInt(least, most);
  const pick = <T>(choices: readonly T[]): T => choices[between(0, choices.length - 1)];
  const times = <T>(count: number, make: (at: number) => T): T[] =>
    Array.from({ length: count }, (_, at) => make(at));
  const tuple = (parts: readonly string[]): string =>
    parts.length > 1 ? `(${parts.join(", ")})` : parts[0];

  // Half take so few that all fit in registers.
  const widths = times(between(2, 5), () => between(1, pick([3, MOST_PARAMETERS])));
  const resultWidth = pick([1, 1, 1, 2, 4]);
  const call = (target: number, fuel: string, ints: readonly string[]): string =>
    `f${target} < ${tuple([fuel, ...times(widths[target] - 1, () => pick(ints))])}`;
  const anyTarget = (): number => between(0, widths.length - 1);
  const unused = (edge: string, result: string): string => `1 < (${edge}, ${result})`;

  const define = (width: number, self: number): string => {
    const parameters = ["n", ...times(width - 1, (at) => `p${at}`)];
    const ints = [...parameters, "t", "7"];
    const next = (target: number): string => call(target, `!sub < (n, ${between(1, 2)})`, ints);
    const result = (): string => tuple(times(resultWidth, () => pick(ints)));
    const mixed = times(between(5, 9), (at) => at).reduce(
      (edge, at) =>
        `!mod < (!add < (!mul < (${edge}, ${between(31, 99)}), ${pick(parameters)}), ${1_000_003 + 2 * at})`,
      between(0, 4) === 0 ? "«int; n int»" : "n",
    );
    const arms = times(between(1, 3), () => {
      const condition = pick([
        `!gt < (n, ${between(3, 12)})`,
        `!eq < (!bitAnd < (t, 3), ${between(0, 3)})`,
      ]);
      const target = next(anyTarget());
      return `${condition}, ${between(0, 5) === 0 ? unused(target, result()) : target}`;
    });
    // The last arm closes the circle.
    const out = `!if < (!le < (n, 0), ${result()}, ${arms.join(", ")}, ${next((self + 1) % widths.length)})`;
    return `f${self} = { ${tuple(parameters)} = !in; t = ${mixed}; !out = ${out} };`;
  };

  const isResultUsed = between(0, 3) > 0;
  const starts = times(2, () => call(anyTarget(), "fuel", ["fuel", "start"]));
  const out = isResultUsed ? tuple(starts) : unused(tuple(starts), "fuel");
  const input = "fuel = !bitAnd < (0 < !in, 15); start = !bitAnd < (1 < !in, -1);";
  return `{ ${widths.map(define).join(" ")} ${input} !out = ${out} }`;
}
