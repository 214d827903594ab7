/** A stretch of a source's text, as offsets in UTF-16 units. `end` is not included. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Both count from 1; columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Place {
  readonly source: Source;
  readonly span: Span;
  /** For code that a macro wrote, whose place is the call: where it is in the macro. */
  readonly note?: Note;
}

/** Another place that bears on a diagnostic. It is shown as "MESSAGE at PLACE". */
export interface Note {
  readonly message: string;
  readonly place: Place;
}

/** How many of the ascending `offsets` are below `limit`. */
function countBelow(offsets: readonly number[], limit: number): number {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A named text. Lines are found only when a position is asked for. */
export class Source {
  readonly text: string;
  private landmarks: { lineStarts: number[]; surrogatePairs: number[] } | undefined;

  constructor(
    readonly name: string,
    text: string,
    /** A whole program is a graph, or else a bare formula. */
    readonly notation: "graph" | "formula" = "graph",
  ) {
    this.text = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  }

  position(offset: number): Position {
    const { lineStarts, surrogatePairs } = this.findLandmarks();
    const line = countBelow(lineStarts, offset + 1);
    const start = lineStarts[line - 1];
    const pairs = countBelow(surrogatePairs, offset) - countBelow(surrogatePairs, start);
    return { line, column: offset - start - pairs + 1 };
  }

  /** The span of a line, without its line end. */
  line(line: number): Span {
    const { lineStarts } = this.findLandmarks();
    const start = lineStarts[line - 1];
    if (line === lineStarts.length) return { start, end: this.text.length };
    const next = lineStarts[line];
    return {
      start,
      end: next - (this.text.startsWith("\r\n", next - 2) && next - 2 >= start ? 2 : 1),
    };
  }

  private findLandmarks(): { lineStarts: number[]; surrogatePairs: number[] } {
    if (!this.landmarks) {
      const endsOf = (pattern: RegExp): number[] =>
        Array.from(this.text.matchAll(pattern), (match) => match.index + match[0].length);
      this.landmarks = {
        lineStarts: [0].concat(endsOf(/\r\n?|\n/g)),
        surrogatePairs: endsOf(/[\ud800-\udbff](?=[\udc00-\udfff])/g),
      };
    }
    return this.landmarks;
  }
}
