// What other languages call Ginger's builtins, for hints.
import type { BuiltinName, FormName } from "./builtins.js";

const SYNONYMS: Readonly<Partial<Record<BuiltinName | FormName | "!in" | "()", string>>> = {
  "()": "null none undefined unit nothing",
  "!in": "input arg args argument it this",
  "!if": "cond when ternary ifElse",
  "!recur": "self loop recurse",
  "!import": "require use include load",
  "!add": "plus inc",
  "!sub": "minus subtract dec",
  "!mul": "times multiply product",
  "!div": "divide",
  "!quot": "idiv intDiv floorDiv quotient",
  "!rem": "remainder",
  "!mod": "modulo",
  "!neg": "negate",
  "!pow": "power expt",
  "!ceil": "ceiling",
  "!toFloat": "float double",
  "!toNumber": "parseInt parseFloat toInt number int atoi",
  "!toString": "str string tostr repr",
  "!eq": "equal equals",
  "!ne": "neq notEqual",
  "!lt": "less",
  "!le": "lte leq",
  "!gt": "greater",
  "!ge": "gte geq",
  "!compare": "cmp",
  "!kind": "type typeof",
  "!size": "length len",
  "!fail": "error throw raise panic assert",
  "!trace": "print println debug puts",
  "!cons": "prepend unshift",
  "!first": "head car hd",
  "!rest": "tail cdr tl",
  "!isEmpty": "empty isNil",
  "!nth": "index elementAt",
  "!concat": "append cat",
  "!reverse": "rev reversed",
  "!sort": "sorted",
  "!sortBy": "sortOn orderBy",
  "!map": "forEach each collect",
  "!flatMap": "concatMap bind",
  "!flatten": "flat",
  "!filter": "select where keep",
  "!reduce": "fold foldl foldLeft inject aggregate",
  "!any": "some exists",
  "!all": "every forall",
  "!take": "limit",
  "!drop": "skip",
  "!has": "hasKey containsKey member",
  "!put": "set assoc",
  "!remove": "delete del dissoc",
  "!toMap": "dict fromEntries",
  "!toList": "list entries items toEntries",
  "!slice": "substring substr",
  "!trim": "strip",
  "!replace": "replaceAll",
  "!toCodes": "ord explode",
  "!fromCodes": "chr implode",
  "!asciiLower": "lower toLower toLowerCase lowercase downcase",
  "!asciiUpper": "upper toUpper toUpperCase uppercase upcase",
};

function folded(word: string): string {
  return word.toLowerCase().replace(/[!_]/g, "");
}

/** What Ginger has for `word`, which may have a `!`, any letter case, and `_` between its parts. */
export function familiarName(word: string): string | undefined {
  const wanted = folded(word);
  return Object.entries(SYNONYMS).find(([, all]) => folded(all).split(" ").includes(wanted))?.[0];
}
