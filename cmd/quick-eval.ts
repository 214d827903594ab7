// The entry of the start-up bundle: `eval` and `query` in their usual spellings, without commander.
import { RUN_OPTION_NAMES, RUN_OPTIONS, readOptionOperand } from "../core/run-options.js";
import { Source } from "../gg/source.js";
import { runFilter } from "../vm/filter.js";
import { type ByteSource, sourceOfBytes } from "../vm/formats/decoder.js";
import {
  commandLimits,
  type EvalOptions,
  evalCommand,
  loadProgram,
  SURROUNDINGS,
} from "./eval/eval.js";
import { FORMULA_NAME } from "./io/program.js";
import { statusOf } from "./io/report.js";
import { type QueryOptions, queryCommand } from "./query.js";

/** Each command's own options: the name of each, and whether it takes text. */
const OWN_OPTIONS: Readonly<Record<"eval" | "query", Record<string, [string, boolean]>>> = {
  eval: { "--formula": ["formula", true], "-e": ["eval", true] },
  query: {
    "-r": ["raw", false],
    "--raw": ["raw", false],
    "--where": ["where", true],
    "--all": ["all", false],
    "--exit-status": ["exitStatus", false],
  },
};

interface Parsed {
  readonly operands: string[];
  readonly options: EvalOptions & QueryOptions;
}

/** Nothing if some argument is unusual. */
function parse(command: "eval" | "query", args: readonly string[]): Parsed | undefined {
  const operands: string[] = [];
  const options: Record<string, unknown> = {};
  for (let at = 0; at < args.length; at++) {
    if (!/^-[^0-9]/.test(args[at])) {
      operands.push(args[at]);
      continue;
    }
    const [, flag = args[at], attached] = /^(--[^=]+)=(.*)$/s.exec(args[at]) ?? [];
    const shared = RUN_OPTION_NAMES.find((name) => RUN_OPTIONS[name].flag === flag);
    const known = shared
      ? ([shared, RUN_OPTIONS[shared].takes !== "switch"] as const)
      : OWN_OPTIONS[command][flag];
    if (!known) return undefined;
    const [name, takesText] = known;
    const text = takesText ? (attached ?? args.at(++at)) : attached;
    if (takesText !== (text !== undefined)) return undefined;
    const value =
      shared && text !== undefined ? readOptionOperand(RUN_OPTIONS[shared], text) : text;
    options[name] = name === "param" ? [options.param ?? [], value].flat() : (value ?? true);
  }
  return { operands, options };
}

/** Gives the exit status, or nothing if the arguments need the full command line. */
export function quickEval(command: "eval" | "query", args: readonly string[]): number | undefined {
  let parsed: Parsed | undefined;
  try {
    parsed = parse(command, args);
  } catch {
    // The full command line reports a bad operand, unless it is asked for help.
  }
  if (!parsed) return undefined;
  const { operands, options } = parsed;
  if (options.formula !== undefined && options.eval !== undefined) return undefined;
  if (options.formula !== undefined) operands.unshift(FORMULA_NAME);
  if (options.eval !== undefined) operands.unshift("<eval>");
  const [first, ...rest] = operands;
  if (!first) return undefined;
  return statusOf(() => (command === "eval" ? evalCommand : queryCommand)(first, rest, options));
}

/** It uses what most programs do, and is too short to get hot, which would set V8's flags. */
const TYPICAL_PROGRAM = `* A comment.
{
    down = {
        (n, sum) = !in;
        !out = !if < (!isZero < n, sum, !recur < (!sub < (n, 1), !add < (sum, 0 < !in)));
    };
    !out = { !out = down < (!in, !size < ["text"]) } < !in;
}`;

const TYPICAL_FORMULA = '.ms > 9.5 and .user.tags[0] != "a" ? {.ms, name: .user.name ?? ""} : null';
const TYPICAL_RECORD = '{"ms": 10, "user": {"name": "Zoë", "tags": ["b"]}}\n';

/** Has the engine compile what a run needs. The results stay in a buffer that is never flushed. */
export function warmUp(): void {
  evalCommand("<warm-up>", ["5"], { eval: TYPICAL_PROGRAM });
  const limits = commandLimits();
  const program = loadProgram(new Source(FORMULA_NAME, TYPICAL_FORMULA, "formula"), limits);
  const open = (name: string): ByteSource => sourceOfBytes(name, Buffer.from(TYPICAL_RECORD));
  for (const input of ["jsonl", "jsons"] as const) {
    const options = { input, output: "jsonl", each: true } as const;
    const job = { program, where: undefined, operands: [], options, limits, takesAnyResult: true };
    runFilter(job, { ...SURROUNDINGS, open });
  }
}
