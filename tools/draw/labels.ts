// The text on vertices.
import type { Source, Span } from "../../gg/source.js";
import type { PatternSyntax } from "../../gg/syntax.js";

/** Stands for an element that an arrow brings. */
export const SLOT = "•";

/** Escapes what a terminal would act on or reorder, and what XML cannot hold. */
export function visible(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** As it was written, on one line. */
export function spelling({ text }: Source, { start, end }: Span): string {
  const lines = text.slice(start, end).split(/[\r\n]+/);
  const last = lines.length - 1;
  const trimmed = lines.map((line, at) => (at < last ? line.trimEnd() : line));
  return visible(trimmed.map((line, at) => (at > 0 ? line.trimStart() : line)).join(" "));
}

function listed(open: string, elements: readonly string[][], close: string): string[] {
  return [open, ...elements.flatMap((parts) => [", ", ...parts]).slice(1), close];
}

/** Each name is a piece of its own. */
export function patternParts(source: Source, pattern: PatternSyntax): string[] {
  const partsOf = (each: PatternSyntax): string[] => patternParts(source, each);
  switch (pattern.kind) {
    case "name":
      return [pattern.name];
    case "pattern":
      return listed("(", pattern.elements.map(partsOf), ")");
    case "listPattern": {
      const rest = pattern.rest ? [["...", pattern.rest.value.name]] : [];
      return listed("[", [...pattern.elements.map(partsOf), ...rest], "]");
    }
    case "recordPattern": {
      const fields = pattern.elements.map(({ label, value }) =>
        label ? [`${spelling(source, label)}: `, ...partsOf(value)] : partsOf(value),
      );
      return listed("{", fields, fields.length > 0 ? "}" : ":}");
    }
    default:
      return [spelling(source, pattern)];
  }
}

const LONGEST_TEXT = 40;

/** Cuts the middle out of a long text, since both its ends may hold punctuation. */
export function shortened(text: string, longest: number = LONGEST_TEXT): string {
  if (text.length <= longest) return text;
  const start = text.slice(0, longest - 7).replace(/[\ud800-\udbff]$/, "");
  return `${start}…${text.slice(-6).replace(/^[\udc00-\udfff]/, "")}`;
}
