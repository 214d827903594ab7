// What became of each edge in one run.
import type { Span } from "../../gg/source.js";

/** An edge is `unfinished` if it was waiting for another when that one `failed`. */
export type State = "evaluated" | "skipped" | "failed" | "unfinished";

export interface Outcome {
  readonly state: State;
  /** The start of its printed form. An edge that the evaluator never has to build has none. */
  readonly value?: string;
}

/** By places in the program's own file. Each graph literal answers for the one call that is shown. */
export interface Outcomes {
  at(span: Span): Outcome | undefined;
  inputOf(literal: Span): Outcome;
  callsOf(literal: Span): number;
}
