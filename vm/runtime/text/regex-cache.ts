// Remembers compiled patterns for the whole process. A run with a budget still pays, at its first use
// of a pattern, what compiling that took, so its steps do not depend on the runs before it.
import { REGEX_CACHE_SIZE } from "../../../core/contract/regex-code.js";
import { meter, pay, type Run, stepsLeft } from "../control/budget.js";
import type { RuntimeValue } from "../values.js";

interface Entry {
  readonly regex: RuntimeValue;
  /** It is NaN if the run that compiled the pattern had no budget to count in. */
  readonly steps: number;
}

interface Account {
  /** A `Run` serves several calls of a host in turn. */
  readonly ended: number;
  readonly paid: Map<string, RuntimeValue>;
  stepsBeforeCompiling: number;
}

const cache: Map<string, Entry> = new Map();
let cachedSize = 0;
const accounts: WeakMap<Run, Account> = new WeakMap();

function accountOf(run: Run): Account | undefined {
  if (run.reserve === Number.POSITIVE_INFINITY) return undefined;
  if (accounts.get(run)?.ended !== run.ended)
    accounts.set(run, { ended: run.ended, paid: new Map(), stepsBeforeCompiling: 0 });
  return accounts.get(run);
}

/** Gives `()` if the pattern is to be compiled, and then remembered. */
export function recallRegex(pattern: string): RuntimeValue {
  const account = accountOf(meter.run);
  if (!account) return cache.get(pattern)?.regex ?? null;
  const paid = account.paid.get(pattern);
  if (paid) return paid;
  const entry = cache.get(pattern);
  account.stepsBeforeCompiling = stepsLeft();
  if (!entry || Number.isNaN(entry.steps)) return null;
  pay(entry.steps);
  account.paid.set(pattern, entry.regex);
  return entry.regex;
}

export function rememberRegex(pattern: string, regex: RuntimeValue, size: number): void {
  const account = accountOf(meter.run);
  account?.paid.set(pattern, regex);
  cachedSize += size;
  if (cachedSize > REGEX_CACHE_SIZE) {
    cache.clear();
    cachedSize = size;
  }
  const steps = account ? account.stepsBeforeCompiling - stepsLeft() : Number.NaN;
  // A copy, since a slice would keep the whole of a host's text alive.
  cache.set([...pattern].join(""), { regex, steps });
}
