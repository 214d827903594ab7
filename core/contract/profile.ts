// What `--profile` counts, and how both backends word it. Its rows form a tree, so that a sample
// which is taken at an edge also counts for that edge's line and function:
//
//   function   step at keep.gg:2:12
//     line       keep.gg:4 in step: next = $(put(a, i, 1));
//       edge       keep.gg:4:18 in step: put(a, i, 1));
import { renderLocation } from "../../gg/diagnostic.js";
import { own } from "../../gg/own.js";
import type { Place, Span } from "../../gg/source.js";
import type { Lambda } from "../resolve/operations.js";
import type { Statement } from "../schedule/code.js";
import type { Origin } from "./wording.js";

/** Each `%s` takes the next of some words. */
export const PROFILE_TEXTS = {
  heading: "profile: %s ms of processor time, in %s samples",
  tooShort: "profile: the run was too short to sample",
  time: "time",
  function: "function",
  line: "line",
  bytes: "bytes",
  copies: "copies",
  edge: "edge that copied a shared value",
  noCopies: "no shared value was copied",
} as const;

export const PROFILE_LIMITS = {
  /** With fewer, one stray sample would look like a large part of the run. */
  PROFILE_FEWEST_SAMPLES: 5,
  /** The most rows in each table, which keeps all three on one screen. */
  PROFILE_MOST_ROWS: 8,
  /** The width of a column of numbers, in characters. It has room for terabytes. */
  PROFILE_COLUMN: 13,
  /** The time between samples. The system may round it up. */
  PROFILE_MICROSECONDS: 1000,
} as const;

export const ROW_KINDS = ["function", "line", "edge"] as const;

export interface Row {
  readonly index: number;
  readonly kind: (typeof ROW_KINDS)[number];
  readonly label: string;
  readonly parent: Row | undefined;
}

/** An edge in a user's file: the function that has it, and its place or the number of its site. */
export interface UsersEdge {
  readonly lambda: Lambda;
  readonly at: Place | number;
}

/** Gives nothing for code of `std/`, and for what has no place of its own, such as a tuple. */
export function edgeOf(lambda: Lambda, statement: Statement): UsersEdge | undefined {
  const written = own(statement, "written");
  if (written) return { lambda, at: written };
  // A function of `std/` takes its caller's site first.
  const site = statement.op === "call" ? statement.args.at(0) : own(statement, "site");
  return site?.kind === "site" ? { lambda, at: site.value } : undefined;
}

/** How many code points of the source a label shows. */
const LONGEST_EXCERPT = 50;

function excerpt(text: string, { start, end }: Span): string {
  const letters = [...text.slice(start, Math.min(end, start + 8 * LONGEST_EXCERPT)).trim()];
  const shown = letters.slice(0, LONGEST_EXCERPT).join("");
  return shown.replace(/[\p{Cc}\p{Cs}]/gu, " ") + (letters.length > LONGEST_EXCERPT ? "..." : "");
}

/** Makes each row when it is first asked for. */
export class ProfileRows {
  readonly all: Row[] = [];
  private readonly byLabel: Map<string, Row> = new Map();
  /** The edge that stands for all that a run does outside the program. */
  readonly outside: Row;

  constructor(private readonly sites: readonly Origin[]) {
    const label = "(reading input and writing output)";
    this.outside = this.rowOf(
      "edge",
      label,
      this.rowOf("line", label, this.rowOf("function", label)),
    );
  }

  of({ lambda, at }: UsersEdge): Row {
    const place = typeof at === "number" ? this.sites[at].place : at;
    const { source, span } = place;
    const { line } = source.position(span.start);
    const whole = source.line(line);
    // A module's values are computed in a function that nobody has written.
    const graph = own(lambda, "place");
    const name = graph ? lambda.name : "module";
    const home = graph ? renderLocation(graph) : source.name;
    // One line may hold several functions with no name, so each shows the part from its own start.
    const start = graph && name === "graph" ? Math.max(whole.start, graph.span.start) : whole.start;
    const lineLabel = `${source.name}:${line} in ${name}: ${excerpt(source.text, { start, end: whole.end })}`;
    const rest = excerpt(source.text, { start: span.start, end: whole.end });
    const parent = this.rowOf("line", lineLabel, this.rowOf("function", `${name} at ${home}`));
    return this.rowOf("edge", `${renderLocation(place)} in ${name}: ${rest}`, parent);
  }

  private rowOf(kind: Row["kind"], label: string, parent?: Row): Row {
    const key = `${parent?.index} ${label}`;
    let row = this.byLabel.get(key);
    if (!row) {
      row = { index: this.all.length, kind, label, parent };
      this.all.push(row);
      this.byLabel.set(key, row);
    }
    return row;
  }
}
