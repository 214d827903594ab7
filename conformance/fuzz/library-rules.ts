// Rules for the builtins that sum up or reshape a seq, and for padding, time, maths and parameters.
import { each, type Rule, rules } from "./rule.js";

// biome-ignore format: a table reads best with one row to a line
export const LIBRARY: readonly Rule[] = [
  ...rules("A", 0.2, "!last < «seq A»", ...each("!minBy !maxBy", "(«fn A K», !cons < («A», «list A»))")),
  ...rules("int", 0.5,
    "!count < («fn A bool», «seq A»)", "!count < («fn A bool», !map < («fn B A», «seq B»))",
    "!trunc < «number»", "!bitNot < «int»", ...each("!bitAnd !bitOr !bitXor", "«triple int int int»"),
    "!or < (!parseTime < !formatTime < !rem < («int», 60000000000000), 0)", '!get < (!timeParts < !rem < («int», 60000000000000), "day")',
  ),
  ...rules("number", 1, "!roundTo < («number», «count»)", ...each("!min !max !mean", "!cons < («number», «list number»)")),
  ...rules("float", 1,
    ...each("!sin !cos !tan !atan", "«number»"), ...each("!asin !acos !exp", "!sin < «number»"),
    ...each("!log !log2 !log10", "!add < (!abs < «float», 0.5)"), "!atan2 < («number», «number»)", "!pow < («float», «count»)",
  ),
  ...rules("number", 0.5, "!pow < («number», «number»)"),
  ...rules("bool", 0.7, ...each("!startsWith !endsWith", "(«string», «string»)")),
  ...rules("string", 1, "!repeat < («string», «count»)", ...each("!padLeft !padRight", '(«string», «count», "é")')),
  ...rules("int", 0.1, '!param < ("count", -3)'),
  ...rules("float", 0.1, '!param < ("rate", 2.0)'),
  ...rules("bool", 0.1, '!param < ("flag", !true)'),
  ...rules("string", 0.1, '!param < ("text", "é")'),
  ...rules("any", 2, "!toTuple < «seq K»"),
  ...rules("list A", 1, "!lazyFlatMap < («fn B list A», «seq B»)", "!toList < «pair A A»", "!flatten < !chunks < (!add < («count», 1), «seq A»)"),
  ...rules("list K", 1, "!unique < «seq K»"),
  ...rules("list pair int A", 8, "!enumerate < «seq A»"),
  ...rules("map K int", 8, "!countBy < («fn A K», «seq A»)"),
  ...rules("map K list A", 8, "!groupBy < («fn A K», «seq A»)"),
];
