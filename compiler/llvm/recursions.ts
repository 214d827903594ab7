// Lets the runtime tell, from a return address, which recursion has filled the stack. The functions
// of each go into a section of their own, whose two ends the linker knows. No call pays for this.
import type { Recursion, TypedFunction } from "../typed/form.js";

function sectionOf({ index }: Recursion): string {
  return `gg_recursion_${index}`;
}

/** The section of each recursive function, by its name. */
export function sectionsOf(functions: readonly TypedFunction[]): Map<string, string> {
  return new Map(
    functions.flatMap(({ name, recursion }) => (recursion ? [[name, sectionOf(recursion)]] : [])),
  );
}

/** `gg_recursions` of runtime/os/recursion.c, as IR. The ends of a section that LLVM empties are null. */
export function recursionTable(recursions: readonly Recursion[]): string {
  const endsOf = (recursion: Recursion): string[] =>
    ["start", "stop"].map((end) => `@__${end}_${sectionOf(recursion)}`);
  const type = "{ i8*, i8*, i64 }";
  const rows = recursions.map((recursion) => {
    const [start, stop] = endsOf(recursion);
    return `${type} { i8* ${start}, i8* ${stop}, i64 ${recursion.site} }`;
  });
  return [
    "",
    ...recursions.flatMap(endsOf).map((symbol) => `${symbol} = extern_weak global i8`),
    `@gg_recursions = dso_local constant [${rows.length} x ${type}] [${rows.join(", ")}]`,
    "",
  ].join("\n");
}
