// What the start-up bundles share.
import { RUN_OPTION_NAMES, RUN_OPTIONS, withOperand } from "../../core/contract/run-options.js";

/** A command's own options, by flag: the name of each, and whether it takes text. */
export type OwnOptions = Readonly<Record<string, [string, boolean]>>;

interface Parsed<Options> {
  readonly operands: string[];
  readonly options: Options;
}

function parse(own: OwnOptions, args: readonly string[]): Parsed<unknown> | undefined {
  const operands: string[] = [];
  const options: Record<string, unknown> = {};
  for (let at = 0; at < args.length; at++) {
    if (!/^-[^0-9]/.test(args[at])) {
      operands.push(args[at]);
      continue;
    }
    const [, flag = args[at], attached] = /^(--[^=]+)=(.*)$/s.exec(args[at]) ?? [];
    const shared = RUN_OPTION_NAMES.find((name) => RUN_OPTIONS[name].flag === flag);
    const known = shared ? ([shared, RUN_OPTIONS[shared].takes !== "switch"] as const) : own[flag];
    if (!known) return undefined;
    const [name, takesText] = known;
    const text = takesText ? (attached ?? args.at(++at)) : attached;
    if (takesText !== (text !== undefined)) return undefined;
    if (text === undefined) options[name] = true;
    else options[name] = shared ? withOperand(RUN_OPTIONS[shared], text, options[name]) : text;
  }
  return { operands, options };
}

/** Gives nothing if some argument is unusual, and so needs the full command line. */
export function parseQuickly<Options>(
  own: OwnOptions,
  args: readonly string[],
): Parsed<Options> | undefined {
  try {
    return parse(own, args) as Parsed<Options> | undefined;
  } catch {
    // The full command line reports a bad operand, unless it is asked for help.
    return undefined;
  }
}

/** It uses what most programs do, and is too short to get hot, which would set V8's flags. */
export const TYPICAL_PROGRAM = `* A comment.
{
    down = {
        (n, sum) = !in;
        !out = !if < (!isZero < n, sum, !recur < (!sub < (n, 1), !add < (sum, 0 < !in)));
    };
    twice = n => !mul < (n, 2);
    !out = { !out = down < (!in, !size < ["text"]) } < twice < !in;
}`;
