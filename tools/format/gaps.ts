// What stands between two pieces of syntax: punctuation, white space and comments.
import { lineEnd } from "../../gg/tokens.js";

export interface Comment {
  readonly text: string;
  /** Whether it starts on the line where the gap does. */
  readonly trailing: boolean;
  readonly afterBlankLine: boolean;
}

export interface Gap {
  readonly comments: readonly Comment[];
  /** Whether a blank line follows the last comment, or without one, stands anywhere. */
  readonly blankLine: boolean;
}

export function readGap(text: string, start: number, end: number): Gap {
  const comments: Comment[] = [];
  let trailing = start > 0;
  let blankLine = false;
  let lineIsEmpty = false;
  for (let at = start; at < end; at++) {
    const character = text[at];
    if (character === "*") {
      const stop = lineEnd(text, at);
      comments.push({ text: text.slice(at, stop).trimEnd(), trailing, afterBlankLine: blankLine });
      blankLine = lineIsEmpty = false;
      at = stop - 1;
    } else if (character === "\n" || (character === "\r" && text[at + 1] !== "\n")) {
      blankLine ||= lineIsEmpty;
      lineIsEmpty = true;
      trailing = false;
    } else if (character === "," || character === ";") {
      lineIsEmpty = false;
    }
  }
  return { comments, blankLine };
}

/** The comments on the lines directly above the piece that ends the gap, without their `*`. */
export function leadingComment({ comments, blankLine }: Gap): string {
  if (blankLine) return "";
  const first = comments.findLastIndex(({ afterBlankLine }) => afterBlankLine);
  return comments
    .slice(Math.max(first, 0))
    .filter(({ trailing }) => !trailing)
    .map(({ text }) => text.replace(/^\*+ ?/, ""))
    .join("\n");
}
