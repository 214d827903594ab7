// The entry of the start-up bundle: `eval` and `query` in their usual spellings, without commander.
import { Source } from "../../gg/source.js";
import { runFilter } from "../../vm/filter.js";
import { type ByteSource, sourceOfBytes } from "../../vm/formats/decoder.js";
import {
  commandLimits,
  type EvalOptions,
  evalCommand,
  loadProgram,
  SURROUNDINGS,
} from "../eval/eval.js";
import { FORMULA_NAME } from "../io/program.js";
import { statusOf } from "../io/report.js";
import { queryCommand } from "../query.js";
import { QUERY_OPTIONS, type QueryOptions } from "../query-options.js";
import { type OwnOptions, parseQuickly, TYPICAL_PROGRAM } from "./quick-start.js";

const OWN_OPTIONS: Readonly<Record<"eval" | "query", OwnOptions>> = {
  eval: { "--formula": ["formula", true], "-e": ["eval", true] },
  query: Object.fromEntries(
    Object.entries(QUERY_OPTIONS).flatMap(([name, { flags, operand }]) =>
      flags.map((flag) => [flag, [name, operand !== undefined]]),
    ),
  ),
};

/** Gives the exit status, or nothing if the arguments need the full command line. */
export function quickEval(command: "eval" | "query", args: readonly string[]): number | undefined {
  const parsed = parseQuickly<EvalOptions & QueryOptions>(OWN_OPTIONS[command], args);
  if (!parsed) return undefined;
  const { operands, options } = parsed;
  if (options.formula !== undefined && options.eval !== undefined) return undefined;
  if (options.formula !== undefined) operands.unshift(FORMULA_NAME);
  if (options.eval !== undefined) operands.unshift("<eval>");
  const [first, ...rest] = operands;
  if (!first) return undefined;
  return statusOf(() => (command === "eval" ? evalCommand : queryCommand)(first, rest, options));
}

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
