// Tells a pattern from an edge. `(a, b)` is either, until a `=>` or a guard is seen to follow it.
// Trying one reading and then the other would take time exponential in the depth of the brackets,
// so one scan answers for a bracket and all those inside it, and no text is scanned twice.
import { scanNumber, stringEnd } from "../tokens.js";
import { type Dialect, FORMULA } from "./combinators.js";

/** How far the text has been scanned, and where the patterns before that start. */
let scanned: number = 0;
const starts: Set<number> = new Set();
let hasArrows: boolean = false;

export function startLookahead(text: string): void {
  scanned = 0;
  starts.clear();
  hasArrows = text.includes("=>");
}

function arrowFollows(dialect: Dialect, text: string, end: number): boolean {
  const next = dialect.skip(text, end);
  if (text.startsWith("=>", next)) return true;
  return text.startsWith("if", next) && dialect.nameEnd(text, next) === next + 2;
}

/** The end of the name or literal at `at`; `at` itself if there is none. */
function tokenEnd(dialect: Dialect, text: string, at: number): number {
  if (text.charAt(at) === '"') return stringEnd(text, at) + 1;
  const end = dialect.nameEnd(text, /['~]/.test(text.charAt(at)) ? at + 1 : at);
  return end > at ? end : (scanNumber(text, at)?.end ?? at);
}

/** Scans to the end of the bracket at `start`, or to the first thing that no pattern holds. */
function scanBracket(dialect: Dialect, text: string, start: number): void {
  const open: number[] = [];
  scanned = start;
  do {
    const character = text.charAt(scanned);
    let end = scanned + 1;
    if (character === "(" || character === "[" || character === "{") {
      open.push(scanned);
    } else if (character === ")" || character === "]" || character === "}") {
      const opened = open.pop() as number;
      if (arrowFollows(dialect, text, end)) starts.add(opened);
    } else if (text.startsWith("...", scanned)) {
      end += 2;
    } else if (character !== "," && character !== ":") {
      end = tokenEnd(dialect, text, scanned);
      if (end === scanned) return;
    }
    scanned = dialect.skip(text, end);
  } while (open.length > 0);
}

export function startsArrow(dialect: Dialect, text: string, at: number): boolean {
  if (!hasArrows) return false;
  if (text.charAt(at) === "(" || text.charAt(at) === "[" || text.charAt(at) === "{") {
    if (at >= scanned) scanBracket(dialect, text, at);
    return starts.has(at);
  }
  const end = tokenEnd(dialect, text, at);
  // In `not if(a, b, c)`, the `if` is the form.
  if (dialect === FORMULA && text.slice(at, end) === "not") return false;
  return end > at && arrowFollows(dialect, text, end);
}
