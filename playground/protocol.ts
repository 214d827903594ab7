// What the page and its workers say to each other.
import type { InputMode, OutputMode } from "../core/contract/modes.js";
import type { Span } from "../gg/source.js";
import type { Completion } from "../tools/completion.js";

export interface Text {
  readonly source: string;
  readonly notation: "graph" | "formula";
}

/** All that a link holds. */
export interface Work extends Text {
  readonly input: string;
  /** A `value` is a VALUE of the command line. */
  readonly mode: InputMode | "value";
  readonly output: OutputMode;
}

export interface Example extends Work {
  readonly name: string;
}

export interface Mark extends Span {
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface Answer {
  readonly marks: readonly Mark[];
  readonly output: string;
  /** Traces, and warnings about the input. */
  readonly notes: string;
  readonly error: string;
  /** There is none if the source does not parse. */
  readonly svg: string | undefined;
}

export interface Services {
  run(work: Work): Answer;
  /** Gives nothing if the source does not parse. */
  format(text: Text): string | undefined;
  complete(text: Text & { readonly offset: number }): { start: number; items: Completion[] };
}
