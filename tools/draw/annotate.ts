// What a picture of a run adds to a diagram.
import type { Span } from "../../gg/source.js";
import type { Outcome, Outcomes } from "../explain/outcomes.js";
import { cutShort } from "../explain/sketch.js";
import type { Arrow, Group, Vertex } from "./diagram.js";
import { visible } from "./labels.js";
import type { Shown } from "./picture.js";

/** Enough for a short list, while three vertices still fit side by side. */
const LONGEST_REMARK = 24;

/** Gives each vertex and arrow of the graph at `literal` its outcome. */
export function annotate(vertices: Vertex[], arrows: Arrow[], literal: Span, run: Outcomes): void {
  for (const vertex of vertices) {
    const outcome = vertex.kind === "input" ? run.inputOf(literal) : run.at(vertex.span);
    // A name does not fail: the edge that it is bound to does.
    const isNamed = vertex.kind === "name" || vertex.kind === "output" || vertex.kind === "arm";
    const saysItself = outcome?.value === vertex.parts.join("") || outcome?.value === "<fn>";
    if (isNamed && outcome?.state === "failed") vertex.outcome = { state: "unfinished" };
    else vertex.outcome = saysItself ? { state: "evaluated" } : outcome;
  }
  for (const arrow of arrows) if (arrow.carries !== undefined) arrow.outcome = run.at(arrow.span);
}

/** What follows a label. */
export function remarkOn(outcome: Outcome | undefined): string {
  if (outcome?.state === "failed") return " ✗ failed";
  if (outcome?.state === "skipped") return " ∅";
  return outcome?.value === undefined
    ? ""
    : ` ⇒ ${cutShort(visible(outcome.value), LONGEST_REMARK)}`;
}

/** What follows a title. The outermost graph is nearly always called once, which goes unsaid. */
export function remarkOnCalls({ calls }: Group, isOutermost: boolean): string {
  if (calls === undefined || (isOutermost && calls === 1)) return "";
  return ` · ${calls === 0 ? "never called" : calls === 1 ? "1 call" : `${calls} calls`}`;
}

export function shownOf({ span, outcome }: Vertex | Arrow, isRepeated: boolean = false): Shown {
  return { span, outcome, remark: isRepeated ? "" : remarkOn(outcome) };
}
