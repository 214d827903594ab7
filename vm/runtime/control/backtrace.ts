// What an error says of the calls that were waiting for it.
import { type Note, quoted } from "../../../gg/diagnostic.js";
import type { Place } from "../../../gg/source.js";
import type { Caller, Failure } from "./failure.js";

const MOST_LISTED = 5;

/** The `{` of a graph. */
function braceOf({ source, span: { start } }: Place): Place {
  return { source, span: { start, end: start + 1 } };
}

function byTextOrder(left: Place, right: Place): number {
  if (left.source.name === right.source.name) return left.span.start - right.span.start;
  return left.source.name < right.source.name ? -1 : 1;
}

function tally(places: readonly (Place | undefined)[]): [Place, number][] {
  const counts = new Map<Place, number>();
  for (const place of places) if (place) counts.set(place, (counts.get(place) ?? 0) + 1);
  return [...counts];
}

function firstRepeated(places: readonly (Place | undefined)[]): Place | undefined {
  const repeated = tally(places).flatMap(([place, count]) => (count > 1 ? [place] : []));
  return repeated.sort(byTextOrder).at(0);
}

/**
 * The function that waits most often is in the recursion that fills the stack, and so is whatever
 * waits between its calls. Of those, the first in the text.
 */
export function recursingFunction(callers: readonly Caller[]): Place | undefined {
  const owners = callers.map(({ graph, user }) => graph ?? user);
  const commonest = tally(owners).sort((left, right) => right[1] - left[1])[0]?.[0];
  const cycle = callers.slice(owners.indexOf(commonest), owners.lastIndexOf(commonest) + 1);
  const first =
    firstRepeated(cycle.map(({ graph }) => graph)) ?? firstRepeated(cycle.map(({ user }) => user));
  return first && braceOf(first);
}

function spell(name: string): string {
  if (name === "program") return "the program";
  return name === "graph" ? "a graph" : quoted(name);
}

/** Innermost first. A call that waits for itself is listed once, and the failing edge not again. */
export function notesOf({ site, callers }: Failure): Note[] {
  const notes: Note[] = [];
  const noteCapture = (graph: Place | undefined): void => {
    const message = "this edge is evaluated because it is captured by the graph";
    if (graph) notes.push({ message, place: braceOf(graph) });
  };
  noteCapture(site?.capturedBy);
  let [last, lastCaptor, listed] = [site?.place, site?.capturedBy, 0];
  for (const { name, call, capturedBy } of callers) {
    if (!call) continue;
    if (call !== last) {
      if (++listed > MOST_LISTED) break;
      notes.push({ message: `called from ${spell(name)}`, place: call });
    }
    if (call !== last || capturedBy !== lastCaptor) noteCapture(capturedBy);
    [last, lastCaptor] = [call, capturedBy];
  }
  return notes;
}
