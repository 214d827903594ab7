// A run's findings as plain data.
import type { Source } from "../../gg/source.js";
import type { Findings, Found } from "./findings.js";
import type { Outcome } from "./outcomes.js";

export interface ExplainedEdge extends Outcome {
  /** As it is written. */
  readonly text: string;
  /** Offsets in the source, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  /** How often the graph that it stands in was called. */
  readonly calls: number;
}

/**
 * A function has no value to show, and a literal is its own. A literal is still listed where it is
 * a branch, which may or may not be taken, and under the name that it is bound to.
 */
function isWorthShowing({ edge, span, outcome, isBranch }: Found, text: string): boolean {
  if (span.start === span.end || outcome.value === "<fn>") return false;
  const isLiteral = !edge.carried && edge.from === "value" && edge.value.kind !== "name";
  return !isLiteral || isBranch || /^[\p{L}!_]/u.test(text);
}

export function edgesOf({ found }: Findings, source: Source): ExplainedEdge[] {
  const edges = [...found.values()].flatMap((each): ExplainedEdge[] => {
    const { span, outcome, calls } = each;
    const text = source.text.slice(span.start, span.end);
    if (!isWorthShowing(each, text)) return [];
    return [{ text, ...span, ...source.position(span.start), ...outcome, calls }];
  });
  return edges.sort((left, right) => left.start - right.start || right.end - left.end);
}
