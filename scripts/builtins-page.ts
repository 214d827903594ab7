// Prints docs/builtins.md, from the builtins' declarations and their conformance cases.
import { type Row, readTables } from "../conformance/harness/tables.js";
import {
  BUILTIN_GROUPS,
  BUILTINS,
  type BuiltinName,
  parametersOf,
  usageOf,
} from "../core/builtins/builtins.js";
import { BUILTIN_HELP } from "../core/builtins/help.js";
import { describeKinds, FUNCTION, SEQ } from "../core/contract/kinds.js";
import { BUILTIN_COSTS } from "./builtin-costs.js";

type Group = keyof typeof BUILTIN_GROUPS;

const OPENING = `# Builtins

<!-- \`npm run docs\` writes this page from core/builtins/builtins.ts and conformance/cases/builtins/*.cases. -->

A builtin is an ordinary function value. (\`!if\`, \`!and\`, \`!or\`, \`!match\`, \`!recur\`, \`!import\` and a few more are
[forms](language.md#forms), which are not.) An argument of the wrong shape or kind is a \`type\` error,
at the call, even if the builtin is lazy. Kinds are checked before ranges.

A *seq* is a list, an array, a set, or a map seen as \`(key, value)\` tuples. \`name?\` may be left out.
\`...name\` stands for any number of elements; a lone value that is not a tuple counts as one.

In a cost, *n* is the size of the seq, set, map or string. Callbacks, lazy cells and comparisons of
large keys cost their own time on top.`;

const NOTES: Readonly<Record<Group, string>> = {
  Numbers: `Ints stay ints, and wrap at 64 bits. Beside a float, an int is converted. Division by zero,
and a float result that is not finite, are \`arithmetic\` errors. So is a result that is not real.
\`!pow\` of floats, \`!exp\`, the logarithms and the trigonometric functions are less than one unit in the last
place from the true result, are exact where that is a float, and give the same bits everywhere.`,
  "Comparing and inspecting": `Ints and floats compare by exact value, and strings by code point. Any two values have an
[order](language.md#order), except two functions, which are a \`type\` error.`,
  Sequences: `Callbacks run in the order of the elements. A builtin that can stop early computes no more of a lazy
list than it must look at.`,
  "Lazy lists": `Only these builtins [delay work](language.md#lazy-lists). Each cell is computed on first use, once.`,
  Arrays:
    "An array is a seq that `!at`, `!nth` and `!size` read in constant time. `!put`, `!slice` and `!concat` also take arrays. An update happens in place unless the old array is kept.",
  "Maps and sets": `Both are persistent and kept in ascending order.
When a key equal to a present one is stored, the present key stays.`,
  Time: "A time is an int: the milliseconds since 1970 UTC, in the Gregorian calendar and with no leap seconds.",
  "Regular expressions": "[The syntax of patterns](regex.md) has a page of its own.",
  Strings: `Positions count code points from 0. *Blanks* are space, tab, LF, VT, FF and CR.`,
};

const ROWS: readonly Row[] = readTables(".").flatMap(({ rows }) => rows);

function inWords(kinds: number): string {
  return kinds === SEQ ? "a seq" : describeKinds(kinds);
}

function signatureOf(name: BuiltinName): string {
  const { result } = BUILTINS[name];
  const parameters = parametersOf(name).map(
    ({ name, kinds, many }) => `${many ? "Each of " : ""}\`${name}\` is ${inWords(kinds)}. `,
  );
  if (parameters.length === 0) return `A constant: ${inWords(result)}.`;
  return parameters.join("") + (result === 0 ? "Never returns." : `Gives ${inWords(result)}.`);
}

/** The first row, and one for each error that the kinds of the arguments do not explain. */
function examplesOf(name: BuiltinName): string[] {
  const rows = ROWS.filter(({ builtin }) => builtin === name);
  const callsBack = parametersOf(name).some(({ kinds }) => kinds === FUNCTION);
  const errors = (callsBack ? [] : ["range", "arithmetic"]).flatMap(
    (wanted) => rows.find(({ code }) => code === wanted) ?? [],
  );
  return [rows[0], ...errors].map(({ call, result }) => `${call} => ${result}`);
}

function entryOf(name: BuiltinName): string[] {
  return [
    `### ${name}`,
    `\`${usageOf(name)}\`: ${BUILTIN_HELP[name]}`,
    `${signatureOf(name)} Cost: ${BUILTIN_COSTS[name]}.`,
    ["```text", ...examplesOf(name), "```"].join("\n"),
  ];
}

function link(text: string): string {
  return `[${text}](#${text.toLowerCase().replace("!", "").replaceAll(" ", "-")})`;
}

const groups = Object.entries(BUILTIN_GROUPS).map(([title, members]) => ({
  title: title as Group,
  names: Object.keys(members) as BuiltinName[],
}));
const index = groups.map(({ title, names }) => `| ${link(title)} | ${names.map(link).join(" ")} |`);
const sections = groups.flatMap(({ title, names }) => [
  `## ${title}`,
  NOTES[title],
  ...names.flatMap(entryOf),
]);
console.log(
  [OPENING, ["| topic | builtins |", "| --- | --- |", ...index].join("\n"), ...sections].join(
    "\n\n",
  ),
);
